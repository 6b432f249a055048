import fc from "fast-check";
import { expect, test } from "vitest";
import { Admission, type Ticket } from "../../src/jobs/rendering/admission.js";

const LIMITS = { slots: 4, budgetMiB: 2000, reserveMiB: 300 };
const A0 = { memoryMiB: 600, isLarge: true };
const A4 = { memoryMiB: 300, isLarge: false };

function door(limits = LIMITS) {
  const admission = new Admission(limits);
  const running = new Map<string, Ticket>();
  return {
    enter: (name: string, cost, signal = new AbortController().signal) =>
      void admission.enter(cost, signal).then((ticket) => ticket && running.set(name, ticket)),
    leave(name: string) {
      running.get(name).release();
      running.delete(name);
    },
    ticketOf: (name: string) => running.get(name),
    running: () => new Promise<string[]>((resolve) => setImmediate(() => resolve([...running.keys()]))),
  };
}

test("six A0 sheets run as many at a time as fit, in order, and a small job passes them", async () => {
  const { enter, leave, running } = door();
  for (const name of "abcdef") enter(name, A0);
  // A third would leave 200 MiB, which is less than the reserve.
  expect(await running()).toEqual(["a", "b"]);
  enter("small", A4);
  expect(await running()).toEqual(["a", "b", "small"]);
  leave("small");
  leave("a");
  expect(await running()).toEqual(["b", "c"]);
});

test("large jobs never take the last slot", async () => {
  const { enter, running } = door({ ...LIMITS, budgetMiB: 1e6 });
  for (const name of "abcde") enter(name, A0);
  expect(await running()).toEqual(["a", "b", "c"]);
});

test("a job that outgrows its estimate holds the next one back", async () => {
  const { enter, running, ticketOf } = door();
  enter("a", A0);
  await running();
  ticketOf("a").grow(1500);
  enter("b", A0);
  expect(await running()).toEqual(["a"]);
});

test("a job that is canceled while it waits makes way", async () => {
  const { enter, running } = door();
  const waiting = new AbortController();
  enter("a", A0);
  enter("huge", { memoryMiB: 1900, isLarge: true }, waiting.signal);
  enter("b", A0);
  expect(await running()).toEqual(["a"]);
  waiting.abort();
  expect(await running()).toEqual(["a", "b"]);
});

test("every job gets its turn, whatever its size, and never more run than there are slots", async () => {
  const cost = fc.record({ memoryMiB: fc.integer({ min: 1, max: 3000 }), isLarge: fc.boolean() });
  await fc.assert(
    fc.asyncProperty(
      fc.array(cost, { maxLength: 12 }),
      fc.integer({ min: 1, max: 5 }),
      async (costs, slots) => {
        const { enter, leave, running } = door({ ...LIMITS, slots });
        costs.forEach((each, index) => enter(String(index), each));
        for (let left = costs.length; left > 0; left--) {
          const names = await running();
          expect(names.length).toBeGreaterThan(0);
          expect(names.length).toBeLessThanOrEqual(slots);
          leave(names.at(-1));
        }
      },
    ),
  );
});
