import { execFileSync } from "node:child_process";
import { expect, test } from "vitest";
import { seededRandom } from "../../bench/seeded-random.js";
import * as library from "../../src/index.js";

/** Several chunks, and an odd row over. */
const ROWS = 300_001;
const bytesOf = (values: Float64Array) => Buffer.from(values.buffer, values.byteOffset, values.byteLength);

test.each([
  ["orthodromicDistances", [180, 91, 180, 91]],
  ["mercatorInverse", [3e7, 3e7]],
  ["mercatorForward", [200, 91]],
  ["trueScales", [180, 91, 1e6, 500, 500, 180]],
] as const)("%s gives the same bits on the pool, and leaves its input intact", async (name, limits) => {
  const random = seededRandom(3);
  // A view that starts inside its buffer, with some bad rows.
  const rows = new Float64Array(1 + ROWS * limits.length).subarray(1);
  rows.forEach((_, index) => (rows[index] = limits[index % limits.length] * (2 * random() - 1)));
  const before = rows.slice();
  const shorter = rows.subarray(limits.length, 100_000 * limits.length);

  const pooled = library[`${name}Async`];
  const [all, part] = await Promise.all([pooled(rows), pooled(shorter)]);
  expect(bytesOf(all).equals(bytesOf(library[name](before)))).toBe(true);
  expect(bytesOf(part).equals(bytesOf(library[name](shorter)))).toBe(true);
  expect(bytesOf(rows).equals(bytesOf(before))).toBe(true);
});

test("bad input rejects the promise", async () => {
  await expect(library.trueScalesAsync(new Float64Array(7))).rejects.toThrow(/views holds 7 numbers. Give 6/);
  const points = new Float64Array(4_000_000);
  const pending = library.mercatorInverseAsync(points);
  structuredClone(points, { transfer: [points.buffer] });
  await expect(pending).rejects.toThrow(/points was transferred/);
});

test("threads start only for a large input, and then let the process end", () => {
  const program = `
    import { mercatorInverseAsync } from "./dist/index.js";
    let threads = 0;
    process.on("worker", () => threads++);
    for (const rows of [0, 1000, ${ROWS}]) {
      const { length } = await mercatorInverseAsync(new Float64Array(2 * rows));
      await new Promise(setImmediate);
      console.log(length / 2, threads > 0);
    }`;
  const output = execFileSync(process.execPath, ["--input-type=module", "--eval", program], {
    encoding: "utf8",
    env: { ...process.env, FORCE_COLOR: "0" },
    // Less than the minute after which idle threads end anyway.
    timeout: 45_000,
  });
  expect(output).toBe(`0 false\n1000 false\n${ROWS} true\n`);
});
