import type { Span, SpanStyle } from "../../../drawing/printed.js";
import type { FontChoice } from "../../../drawing/typesetter.js";
import type { ListItem, RichText } from "../rich-text.js";

export type TagAttributes = Readonly<Record<string, string | undefined>>;
export type StyleChange = Partial<Omit<SpanStyle, "font">> & { readonly font?: Partial<FontChoice> };

/** The tags that mean the same in both kinds of markup. */
export const SIMPLE_TAGS = new Map<string, StyleChange>([
  ["b", { font: { bold: true } }],
  ["i", { font: { italic: true } }],
  ["u", { isUnderlined: true }],
  ["sup", { script: "super" }],
  ["sub", { script: "sub" }],
]);

/** Bounds the cost of measuring and drawing a size that came with a request. */
const LARGEST_SIZE_PT = 10_000;

export function fontSizeOf(sizePt: number): number | undefined {
  return sizePt > 0 && sizePt <= LARGEST_SIZE_PT ? sizePt : undefined;
}

export class RichTextBuilder {
  readonly #spans: Span[] = [];
  readonly #styles: SpanStyle[];
  readonly #lists: { numbering?: string; next: number }[] = [];
  readonly #items: ListItem[] = [];
  #item: Omit<ListItem, "end"> | undefined;
  #length = 0;
  #lastCharacter = "\n";
  #owesBreak = false;

  constructor(style: SpanStyle) {
    this.#styles = [style];
  }

  get isAtLineStart(): boolean {
    return this.#owesBreak || this.#lastCharacter === "\n";
  }

  get isInList(): boolean {
    return this.#lists.length > 0;
  }

  /** What a change leaves undefined stays as it is. */
  pushStyle({ font = {}, ...rest }: StyleChange = {}): void {
    const outer = this.#styles.at(-1)!;
    const [changes, fontChanges] = [defined(rest), defined(font)];
    const isSame = Object.keys({ ...changes, ...fontChanges }).length === 0;
    this.#styles.push(isSame ? outer : { ...outer, ...changes, font: { ...outer.font, ...fontChanges } });
  }

  popStyle(): void {
    if (this.#styles.length > 1) this.#styles.pop();
  }

  add(text: string): void {
    if (!text) return;
    if (this.#owesBreak) {
      this.#owesBreak = false;
      this.add("\n");
      if (this.#item?.start === this.#length - 1) this.#item = { ...this.#item, start: this.#length };
    }
    const [style, last] = [this.#styles.at(-1)!, this.#spans.at(-1)];
    if (last?.style === style) this.#spans[this.#spans.length - 1] = { text: last.text + text, style };
    else this.#spans.push({ text, style });
    this.#length += text.length;
    this.#lastCharacter = text.at(-1)!;
  }

  /** Whatever comes next starts a line. */
  endLine(): void {
    this.#owesBreak = this.#lastCharacter !== "\n";
  }

  dropLastNewline(): void {
    const last = this.#spans.at(-1);
    if (!last?.text.endsWith("\n")) return;
    this.#spans.pop();
    if (last.text.length > 1) this.#spans.push({ ...last, text: last.text.slice(0, -1) });
    this.#length--;
  }

  openList(isNumbered: boolean, { type = "1", start = "1" }: TagAttributes): void {
    this.#lists.push({ numbering: isNumbered ? type : undefined, next: parseInt(start) || 1 });
    this.#startItem();
  }

  closeList(): void {
    this.#lists.pop();
    this.#startItem();
  }

  openItem({ noBullet }: TagAttributes): void {
    const list = this.#lists.at(-1);
    const bullet = list?.numbering ? `${numeral(list.next++, list.numbering)}.` : "•";
    this.#startItem(noBullet === "true" ? undefined : bullet);
  }

  finish(): RichText {
    this.#endItem();
    const spans = this.#spans.length > 0 ? this.#spans : [{ text: "", style: this.#styles[0]! }];
    return { text: spans.map(({ text }) => text).join(""), spans, listItems: this.#items };
  }

  #startItem(bullet?: string): void {
    this.#endItem();
    this.endLine();
    this.#item = this.isInList ? { start: this.#length, depth: this.#lists.length, bullet } : undefined;
  }

  #endItem(): void {
    if (this.#item && this.#item.start < this.#length) this.#items.push({ ...this.#item, end: this.#length });
  }
}

function defined<Values extends object>(values: Values): Partial<Values> {
  return Object.fromEntries(
    Object.entries(values).filter(([, value]) => value !== undefined),
  ) as Partial<Values>;
}

const ROMAN_DIGITS = Object.entries({
  M: 1000,
  CM: 900,
  D: 500,
  CD: 400,
  C: 100,
  XC: 90,
  L: 50,
  XL: 40,
  X: 10,
  IX: 9,
  V: 5,
  IV: 4,
  I: 1,
});

function numeral(count: number, numbering: string): string {
  if (count < 1 || count >= 4000 || !/^[ai]$/i.test(numbering)) return String(count);
  let text = "";
  if (numbering.toLowerCase() === "a") {
    for (; count > 0; count = Math.floor((count - 1) / 26))
      text = String.fromCharCode(65 + ((count - 1) % 26)) + text;
  } else {
    for (const [digit, worth] of ROMAN_DIGITS) for (; count >= worth; count -= worth) text += digit;
  }
  return numbering === numbering.toLowerCase() ? text.toLowerCase() : text;
}
