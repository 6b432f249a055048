/** How far a print has come. */
export interface PrintProgress {
  /** While it is laid out, how much work there is is not yet known. */
  readonly stage: "layout" | "writing";
  /** From 0 to 1. It never falls. */
  readonly share: number;
  /** Known once it is laid out. */
  readonly pageCount?: number;
}

const LEAST_INTERVAL_MS = 100;

/** Counts a writer's work, in any unit, and tells the share now and then. */
export class ProgressMeter {
  readonly #tell: (share: number) => void;
  #total = 0;
  #done = 0;
  #toldMs = -Infinity;

  constructor(tell: (share: number) => void = () => undefined) {
    this.#tell = tell;
  }

  /** All of it, before any is done. */
  expect(amount: number): void {
    this.#total += amount;
  }

  advance(amount: number): void {
    this.#done += amount;
    if (performance.now() - this.#toldMs < LEAST_INTERVAL_MS || this.#total === 0) return;
    this.#toldMs = performance.now();
    this.#tell(Math.min(this.#done / this.#total, 1));
  }
}
