const CHUNK_BYTES = 2 ** 20;
/** More than any one number or operator takes. */
const SPARE_BYTES = 64;
const [SPACE, MINUS, POINT, ZERO] = [..." -.0"].map((character) => character.charCodeAt(0)) as [
  number,
  number,
  number,
  number,
];

/** A content stream as bytes. A map has millions of numbers, and making a string of each would be most of the work. */
export class ContentStream {
  readonly #onChunk: ((bytes: Uint8Array) => void) | undefined;
  #bytes = Buffer.allocUnsafe(1024);
  #length = 0;

  /** With `onChunk`, what is written is handed over in pieces that each end between two operators. */
  constructor(onChunk?: (bytes: Uint8Array) => void) {
    this.#onChunk = onChunk;
  }

  /** What has not been handed over. */
  get bytes(): Uint8Array {
    return this.#bytes.subarray(0, this.#length);
  }

  write(ascii: string): void {
    this.#reserve(ascii.length);
    if (ascii.length > 16) this.#length += this.#bytes.write(ascii, this.#length, "latin1");
    else
      for (let index = 0; index < ascii.length; index++)
        this.#bytes[this.#length++] = ascii.charCodeAt(index);
  }

  /** With a space after it. `steps` is the power of ten that it is rounded to a part of. */
  number(value: number, steps: number): void {
    const units = Math.round(Math.abs(value) * steps);
    if (!(units < 2 ** 31)) return this.write(`${value.toFixed(Math.log10(steps))} `);
    this.#reserve(SPARE_BYTES);
    const bytes = this.#bytes;
    let end = this.#length;
    if (value < 0 && units > 0) bytes[end++] = MINUS;
    const whole = (units / steps) | 0;
    for (let rest = whole; rest >= 10; rest = (rest / 10) | 0) end++;
    for (let at = end++, rest = whole; ; at--) {
      bytes[at] = ZERO + (rest % 10);
      if ((rest = (rest / 10) | 0) === 0) break;
    }
    let fraction = (units - whole * steps) | 0;
    if (fraction > 0) bytes[end++] = POINT;
    for (let place = (steps / 10) | 0; fraction > 0; place = (place / 10) | 0) {
      bytes[end++] = ZERO + ((fraction / place) | 0);
      fraction %= place;
    }
    bytes[end++] = SPACE;
    this.#length = end;
  }

  /** To be called between marks. */
  handOverIfFull(): void {
    if (!this.#onChunk || this.#length < CHUNK_BYTES) return;
    this.#onChunk(this.bytes);
    this.#length = 0;
  }

  #reserve(count: number): void {
    if (this.#length + count <= this.#bytes.length) return;
    const larger = Buffer.allocUnsafe(2 * (this.#length + count));
    larger.set(this.bytes);
    this.#bytes = larger;
  }
}
