// Decides when a job may start. Small and large jobs wait in lanes of their own, each in order of arrival.

export interface JobCost {
  readonly memoryMiB: number;
  /** It may run for long, so it never gets the last slot. */
  readonly isLarge: boolean;
}

export interface Ticket {
  /** What the job really takes counts, once that is more than its estimate. */
  grow(memoryMiB: number): void;
  release(): void;
}

interface Claim {
  memoryMiB: number;
  readonly isLarge: boolean;
  readonly arrival: number;
  readonly admit: () => void;
}

export interface AdmissionLimits {
  readonly slots: number;
  readonly budgetMiB: number;
  /** What large jobs leave of the budget, for a small one. */
  readonly reserveMiB: number;
}

export class Admission {
  readonly #limits: AdmissionLimits;
  readonly #lanes = { small: new Set<Claim>(), large: new Set<Claim>() };
  readonly #running = new Set<Claim>();
  #arrivals = 0;

  constructor(limits: AdmissionLimits) {
    this.#limits = limits;
  }

  get freeMiB(): number {
    return [...this.#running].reduce((free, { memoryMiB }) => free - memoryMiB, this.#limits.budgetMiB);
  }

  /** Undefined if the signal aborts first. */
  enter(cost: JobCost, signal: AbortSignal): Promise<Ticket | undefined> {
    if (signal.aborted) return Promise.resolve(undefined);
    const lane = this.#lanes[cost.isLarge ? "large" : "small"];
    return new Promise((resolve) => {
      const leave = (): void => {
        lane.delete(claim);
        resolve(undefined);
        this.#admitAll();
      };
      const admit = (): void => {
        signal.removeEventListener("abort", leave);
        lane.delete(claim);
        this.#running.add(claim);
        resolve(this.#ticketOf(claim));
      };
      const claim: Claim = { ...cost, arrival: this.#arrivals++, admit };
      signal.addEventListener("abort", leave, { once: true });
      lane.add(claim);
      this.#admitAll();
    });
  }

  #ticketOf(claim: Claim): Ticket {
    return {
      grow: (memoryMiB) => void (claim.memoryMiB = Math.max(claim.memoryMiB, memoryMiB)),
      release: () => {
        this.#running.delete(claim);
        this.#admitAll();
      },
    };
  }

  #admitAll(): void {
    for (let next = this.#next(); next; next = this.#next()) next.admit();
  }

  /** One job of each lane may always run, so that neither a small budget nor the other lane can stop it for good. */
  #next(): Claim | undefined {
    const { slots, reserveMiB } = this.#limits;
    if (this.#running.size >= slots) return undefined;
    const [[small], [large]] = [this.#lanes.small, this.#lanes.large];
    const largeCount = [...this.#running].filter(({ isLarge }) => isLarge).length;
    const smallCount = this.#running.size - largeCount;

    const largeFits =
      large &&
      ((largeCount === 0 && smallCount <= 1) ||
        (largeCount < slots - 1 && large.memoryMiB + (smallCount === 0 ? reserveMiB : 0) <= this.freeMiB));
    const isLargeFirst = large && (!small || large.arrival < small.arrival);
    if (largeFits && isLargeFirst) return large;
    const isMakingRoom = isLargeFirst && largeCount === 0;
    if (small && (smallCount === 0 || (!isMakingRoom && small.memoryMiB <= this.freeMiB))) return small;
    return largeFits ? large : undefined;
  }
}
