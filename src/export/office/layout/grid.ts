// The pieces of a page as rows and columns, with spans.
import { centreOf, type Bounds } from "../../../drawing/bounds.js";
import { WHITE, type Color } from "../../../drawing/marks.js";
import type { Pen, Sides } from "../../../drawing/printed.js";
import type { RulePiece, TextPiece } from "./pieces.js";
import { floatOf, type Float, type Placement } from "./placement.js";

export interface Cell {
  readonly row: number;
  readonly column: number;
  readonly rowSpan: number;
  readonly columnSpan: number;
  readonly text?: TextPiece;
  /** Opaque. */
  readonly background?: Color;
  readonly borders: Sides<Pen | undefined>;
}

export interface Row {
  readonly index: number;
  readonly topPt: number;
  readonly heightPt: number;
  /** They cover every column. One that spans rows is in each of them. */
  readonly cells: readonly Cell[];
}

export interface Grid {
  readonly columnEdgesPt: readonly number[];
  readonly rows: readonly Row[];
  /** In painting order. */
  readonly floats: readonly Float[];
}

export interface GridOptions {
  /** Edges to have beside those of the pieces. */
  readonly columnEdgesPt?: Iterable<number>;
  readonly rowEdgesPt?: Iterable<number>;
  readonly tallestRowPt: number;
}

export function gridOf({ inGrid, floats }: Placement, options: GridOptions): Grid {
  const [xs, ys] = [new Set(options.columnEdgesPt), new Set(options.rowEdgesPt)];
  for (const { bounds } of inGrid) {
    xs.add(bounds.minX).add(bounds.maxX);
    ys.add(bounds.minY).add(bounds.maxY);
  }
  const slots = new Slots(ascending(xs), subdivided(ascending(ys), options.tallestRowPt));
  // A lone line spans no cell.
  if (slots.xs.length < 2 || slots.ys.length < 2) {
    return { columnEdgesPt: [], rows: [], floats: [...floats, ...inGrid.map(floatOf)] };
  }
  for (const piece of inGrid) {
    if (piece.kind === "text") slots.putText(piece);
    else if (piece.kind === "rule") slots.drawRule(piece);
    else slots.fill(piece.bounds, piece.color);
  }
  const rows = slots.rows();
  return { columnEdgesPt: slots.xs, rows, floats: [...slots.strayRules().map(floatOf), ...floats] };
}

export const ascending = (values: Iterable<number>): number[] => [...values].sort((a, b) => a - b);

export function subdivided(edgesPt: readonly number[], longestPt: number): number[] {
  const result: number[] = [];
  for (const edgePt of edgesPt) {
    while (edgePt - (result.at(-1) ?? edgePt) > longestPt) result.push(result.at(-1)! + longestPt);
    result.push(edgePt);
  }
  return result;
}

/** The crossings of rows and columns, and the edges above and to the left of each. */
class Slots {
  readonly #columnAt: Map<number, number>;
  readonly #rowAt: Map<number, number>;
  /** From a slot to the one below it. */
  readonly #stride: number;
  readonly #texts: (TextPiece | undefined)[];
  readonly #colors: (Color | undefined)[];
  readonly #above: Edges;
  readonly #left: Edges;

  constructor(
    readonly xs: readonly number[],
    readonly ys: readonly number[],
  ) {
    this.#columnAt = new Map(xs.map((xPt, column) => [xPt, column]));
    this.#rowAt = new Map(ys.map((yPt, row) => [yPt, row]));
    this.#stride = xs.length;
    const count = xs.length * ys.length;
    this.#texts = new Array<TextPiece | undefined>(count);
    this.#colors = new Array<Color | undefined>(count);
    this.#above = new Edges(count, 1);
    this.#left = new Edges(count, this.#stride);
  }

  putText(text: TextPiece): void {
    this.#forEachSlot(text.bounds, (slot) => (this.#texts[slot] = text));
  }

  fill(bounds: Bounds, color: Color): void {
    this.#forEachSlot(bounds, (slot, isTop, isLeftmost) => {
      this.#colors[slot] = blended(color, this.#colors[slot]);
      if (color.alpha < 1) return;
      if (!isTop) this.#above.rules[slot] = undefined;
      if (!isLeftmost) this.#left.rules[slot] = undefined;
    });
  }

  drawRule(rule: RulePiece): void {
    const { minX, minY, maxX, maxY } = rule.bounds;
    const { rules, step } = minY === maxY ? this.#above : this.#left;
    const end = this.#slotAt(maxX, maxY);
    for (let slot = this.#slotAt(minX, minY); slot < end; slot += step) rules[slot] = rule;
  }

  rows(): Row[] {
    const textCells = new Map<TextPiece, Cell>();
    return this.ys.slice(0, -1).map((topPt, row) => {
      const cells: Cell[] = [];
      for (let column = 0; column < this.xs.length - 1; column += cells.at(-1)!.columnSpan) {
        const text = this.#texts[row * this.#stride + column];
        if (text && !textCells.has(text)) textCells.set(text, this.#textCell(row, column, text));
        cells.push(text ? textCells.get(text)! : this.#blankCell(row, column));
      }
      return { index: row, topPt, heightPt: this.ys[row + 1]! - topPt, cells };
    });
  }

  /** What no cell of `rows` took as a border: lines through a cell, or along only a part of its side. */
  strayRules(): RulePiece[] {
    const x = (slot: number): number => this.xs[slot % this.#stride]!;
    const y = (slot: number): number => this.ys[Math.floor(slot / this.#stride)]!;
    return [...this.#above.untaken(), ...this.#left.untaken()].map(({ rule, from, to }) => ({
      ...rule,
      bounds: { minX: x(from), minY: y(from), maxX: x(to), maxY: y(to) },
    }));
  }

  #textCell(row: number, column: number, text: TextPiece): Cell {
    const [lastRow, lastColumn] = [this.#rowAt.get(text.bounds.maxY)!, this.#columnAt.get(text.bounds.maxX)!];
    const [centreX, centreY] = centreOf(text.bounds);
    let [middleRow, middleColumn] = [row, column];
    while (this.ys[middleRow + 1]! < centreY) middleRow++;
    while (this.xs[middleColumn + 1]! < centreX) middleColumn++;
    const background = this.#colors[middleRow * this.#stride + middleColumn];
    return this.#cell(row, column, lastRow - row, lastColumn - column, background, text);
  }

  /** It runs on for as long as its neighbours look the same. */
  #blankCell(row: number, column: number): Cell {
    const first = row * this.#stride + column;
    const above = this.#above.rules;
    const continues = (slot: number): boolean =>
      !this.#texts[slot] &&
      !this.#left.rules[slot] &&
      this.#colors[slot] === this.#colors[first] &&
      above[slot] === above[first] &&
      above[slot + this.#stride] === above[first + this.#stride];
    let span = 1;
    while (column + span < this.xs.length - 1 && continues(first + span)) span++;
    return this.#cell(row, column, 1, span, this.#colors[first]);
  }

  #cell(
    row: number,
    column: number,
    rowSpan: number,
    columnSpan: number,
    background?: Color,
    text?: TextPiece,
  ): Cell {
    const slot = row * this.#stride + column;
    const borders = {
      top: this.#above.take(slot, columnSpan),
      right: this.#left.take(slot + columnSpan, rowSpan),
      bottom: this.#above.take(slot + rowSpan * this.#stride, columnSpan),
      left: this.#left.take(slot, rowSpan),
    };
    return { row, column, rowSpan, columnSpan, text, background, borders };
  }

  #slotAt(xPt: number, yPt: number): number {
    return this.#rowAt.get(yPt)! * this.#stride + this.#columnAt.get(xPt)!;
  }

  #forEachSlot(
    { minX, minY, maxX, maxY }: Bounds,
    visit: (slot: number, isTop: boolean, isLeftmost: boolean) => void,
  ): void {
    const [first, end] = [this.#slotAt(minX, minY), this.#slotAt(minX, maxY)];
    const columns = this.#slotAt(maxX, minY) - first;
    for (let start = first; start < end; start += this.#stride) {
      for (let slot = start; slot < start + columns; slot++) visit(slot, start === first, slot === start);
    }
  }
}

/** The level or the upright edges of all slots. */
class Edges {
  readonly rules: (RulePiece | undefined)[];
  readonly #isTaken: Uint8Array;

  /** `step` leads from an edge to the next one in its line. */
  constructor(
    count: number,
    readonly step: number,
  ) {
    this.rules = new Array<RulePiece | undefined>(count);
    this.#isTaken = new Uint8Array(count);
  }

  /** The pen of a cell's side, if all of its edges have the same. */
  take(first: number, count: number): Pen | undefined {
    const pen = this.rules[first]?.pen;
    if (!pen) return undefined;
    const end = first + count * this.step;
    for (let slot = first; slot < end; slot += this.step)
      if (!isSamePen(pen, this.rules[slot]?.pen)) return undefined;
    for (let slot = first; slot < end; slot += this.step) this.#isTaken[slot] = 1;
    return pen;
  }

  *untaken(): Generator<{ rule: RulePiece; from: number; to: number }> {
    for (let from = 0; from < this.rules.length; from++) {
      const rule = this.rules[from];
      if (!rule || this.#isTaken[from]) continue;
      let to = from;
      for (; this.rules[to] === rule && !this.#isTaken[to]; to += this.step) this.#isTaken[to] = 1;
      yield { rule, from, to };
    }
  }
}

function isSamePen(a: Pen, b: Pen | undefined): boolean {
  const channels = ["red", "green", "blue"] as const;
  return (
    a === b ||
    (a.widthPt === b?.widthPt &&
      a.style === b.style &&
      channels.every((name) => a.color[name] === b.color[name]))
  );
}

/** The opaque colour that it gives on another. */
export function blended(color: Color, under: Color = WHITE): Color {
  if (color.alpha >= 1) return color;
  const mix = (name: "red" | "green" | "blue"): number =>
    color[name] * color.alpha + under[name] * (1 - color.alpha);
  return { red: mix("red"), green: mix("green"), blue: mix("blue"), alpha: 1 };
}
