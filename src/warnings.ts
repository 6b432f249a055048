/** Warnings of one kind at one place, as plain data. */
export interface WarningGroup {
  readonly key: string;
  readonly text: string;
  readonly count: number;
  /** False if a repeat says nothing new. */
  readonly isCounted: boolean;
}

/** What a print lacks or had to replace. Repeats of one kind at one place become a single line. */
export class Warnings {
  readonly #entries = new Map<string, WarningGroup>();

  /** Problems with the same `kind` are counted, and the first one stands for all. */
  add(place: string, problem: string, kind: string = problem): void {
    this.merge({
      key: `${place}\n${kind}`,
      text: `${place}: ${problem}`,
      count: 1,
      isCounted: kind !== problem,
    });
  }

  merge(group: WarningGroup): void {
    const entry = this.#entries.get(group.key);
    if (!entry) this.#entries.set(group.key, group);
    else if (group.isCounted) this.#entries.set(group.key, { ...entry, count: entry.count + group.count });
  }

  /** Hands over those so far, and starts afresh. */
  take(): WarningGroup[] {
    const groups = [...this.#entries.values()];
    this.#entries.clear();
    return groups;
  }

  list(): string[] {
    return [...this.#entries.values()].map(({ text, count }) =>
      count > 1 ? `${text} (and ${count - 1} more like it)` : text,
    );
  }
}
