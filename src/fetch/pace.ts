// How many requests a job keeps open at one server. A distant server needs many to fill the line; one that is at its
// limit only answers each more slowly, which is how the two are told apart.

const FIRST_CONNECTIONS = 10;
/** A job that asks for less is soon done anyway. */
const LEAST_REQUESTS_TO_GROW = 300;
const GROWTH = 1.5;
/** As multiples of the quickest round's mean time. */
const KEEPS_PACE_WITHIN = 1.6;
const FALLS_BEHIND_AT = 3;

export class Pace {
  readonly #least: number;
  #most: number;
  #connections: number;
  #requestCount = 0;
  #round = { count: 0, totalMs: 0 };
  #quickestMs = Infinity;

  constructor(mostConnections: number) {
    this.#most = mostConnections;
    this.#connections = this.#least = Math.min(FIRST_CONNECTIONS, mostConnections);
  }

  get connections(): number {
    return this.#connections;
  }

  countRequest(): void {
    this.#requestCount++;
  }

  /** A round is as many answers as there are connections. */
  countAnswer(elapsedMs: number): void {
    this.#round.totalMs += elapsedMs;
    if (++this.#round.count < this.#connections) return;
    const meanMs = this.#round.totalMs / this.#round.count;
    this.#round = { count: 0, totalMs: 0 };
    this.#quickestMs = Math.min(this.#quickestMs, meanMs);
    if (meanMs > FALLS_BEHIND_AT * this.#quickestMs) this.#change(1 / GROWTH);
    else if (meanMs <= KEEPS_PACE_WITHIN * this.#quickestMs && this.#requestCount >= LEAST_REQUESTS_TO_GROW)
      this.#change(GROWTH);
  }

  /** For good, and down to two, so that a rate limit is not met again in the first instant after a pause. */
  halve(): void {
    if (this.#connections > 2) this.#most = this.#connections = Math.ceil(this.#connections / 2);
  }

  #change(factor: number): void {
    this.#connections = Math.min(Math.max(Math.round(this.#connections * factor), this.#least), this.#most);
  }
}
