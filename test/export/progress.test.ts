import { expect, test, vi } from "vitest";
import { progressBar } from "../../src/cli/progress-bar.js";
import { print, type PrintProgress } from "../../src/index.js";
import { packageFile } from "../../src/package-root.js";
import { ProgressMeter } from "../../src/progress.js";
import { readFileSync } from "node:fs";

test("an atlas tells that it has begun, then its pages, and shares that only rise", async () => {
  const heard: PrintProgress[] = [];
  const spec = readFileSync(packageFile("templates/atlas/requestData.json"), "utf8");
  const { pageCount } = await print({
    config: packageFile("templates/atlas"),
    spec,
    onProgress: (step) => heard.push(step),
  });
  expect(heard.slice(0, 2)).toEqual([
    { stage: "layout", share: 0 },
    { stage: "writing", share: 0, pageCount },
  ]);
  const shares = heard.map(({ share }) => share);
  expect(shares).toEqual(shares.toSorted((a, b) => a - b));
  expect(shares.some((share) => share > 0 && share < 1)).toBe(true);
});

test("a meter tells the share of all that was expected, at most ten times a second", ({ onTestFinished }) => {
  vi.useFakeTimers({ toFake: ["performance"] });
  onTestFinished(() => void vi.useRealTimers());
  const shares: number[] = [];
  const meter = new ProgressMeter((share) => shares.push(share));
  meter.expect(6);
  meter.expect(2);
  for (let step = 0; step < 8; step++) {
    meter.advance(1);
    vi.advanceTimersByTime(50);
  }
  expect(shares).toEqual([1 / 8, 3 / 8, 5 / 8, 7 / 8]);
});

test.for([true, false])(
  "the bar fits the line and is cleared, if there is a terminal: %s",
  (isTTY, { onTestFinished }) => {
    vi.useFakeTimers({ toFake: ["performance"] });
    onTestFinished(() => void vi.useRealTimers());
    const written: string[] = [];
    const bar = progressBar({ isTTY, columns: 26, write: (text: string) => written.push(text) } as never);
    bar.show({ stage: "writing", share: 0.1, pageCount: 12 });
    vi.advanceTimersByTime(1000);
    bar.show({ stage: "writing", share: 0.5, pageCount: 12 });
    bar.clear();
    expect(written).toEqual(isTTY ? ["\r\x1b[K████░░░░  50% of 12 pages", "\r\x1b[K"] : []);
  },
);
