/** What a print lacks or had to replace. Repeats of one kind at one place become a single line. */
export class Warnings {
  readonly #entries = new Map<string, { text: string; count: number }>();

  /** Problems with the same `kind` are counted, and the first one stands for all. */
  add(place: string, problem: string, kind: string = problem): void {
    const key = `${place}\n${kind}`;
    const entry = this.#entries.get(key);
    if (!entry) this.#entries.set(key, { text: `${place}: ${problem}`, count: 1 });
    else if (kind !== problem) entry.count++;
  }

  list(): string[] {
    return [...this.#entries.values()].map(({ text, count }) =>
      count > 1 ? `${text} (and ${count - 1} more like it)` : text,
    );
  }
}
