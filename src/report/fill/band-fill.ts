import type { PrintedElement } from "../../drawing/printed.js";
import { evaluate } from "../expression/interpreter.js";
import type { Band } from "../jrxml/template.js";
import { Container, FrameSlot } from "./container.js";
import type { Resolver } from "./delayed.js";
import type { Filling } from "./filling.js";
import type { ReportRun } from "./report-run.js";
import type { Occasion, Opening } from "./slot.js";

/** A band with the values of one moment, which is printed in one piece or several. */
export class BandFill implements Occasion {
  readonly loading: Promise<unknown>[] = [];
  readonly undo: (() => void)[] = [];
  readonly returnedVariables: string[] = [];
  readonly atBandEnd: Resolver[] = [];
  pieceCount = 0;
  /** How many pieces in a row have brought it no further. */
  idlePieces = 0;
  opening!: Opening;
  readonly #container: Container;

  constructor(
    readonly band: Band,
    readonly filling: Filling,
    readonly run: ReportRun,
  ) {
    try {
      this.#container = new Container(band.elements, band.heightPt, this);
    } catch (thrown) {
      // Nobody will wait for these now, and a failure that nobody hears would end the thread.
      void Promise.allSettled(this.loading);
      throw thrown;
    }
  }

  get overflows(): boolean {
    return this.#container.overflows;
  }

  /** It would be better off in a column with more room. */
  get isCut(): boolean {
    return this.#container.isCut;
  }

  get heightPt(): number {
    return this.#container.heightPt;
  }

  layOut(availablePt: number, opening: Opening): void | Promise<void> {
    this.opening = opening;
    this.pieceCount++;
    if (this.loading.length === 0) return this.#container.layOut(availablePt, opening);
    return Promise.all(this.loading.splice(0)).then(() => this.#container.layOut(availablePt, opening));
  }

  print(printed: PrintedElement[], xPt: number, yPt: number): void {
    const { band, run, filling, opening } = this;
    this.idlePieces = opening.hasAdvanced ? 0 : this.idlePieces + 1;
    if (this.overflows && !opening.canOverflow) this.#warnOfLoss(this.#container);
    this.#container.print(printed, xPt, yPt);
    if (this.overflows && opening.canOverflow) return;
    for (const returned of band.returnValues)
      run.values.receive(returned, returned.value ? evaluate(returned.value, filling.scope) : null);
    for (const resolve of this.atBandEnd) resolve(filling.scope);
  }

  /** Hands back the records that its subreports have read, and the values that they have returned. */
  discard(): void {
    for (const undo of this.undo.reverse()) undo();
  }

  #warnOfLoss(container: Container): void {
    if (!container.slots.some(({ continues }) => continues)) return;
    for (const slot of container.slots) {
      if (slot instanceof FrameSlot && slot.isPrinted) this.#warnOfLoss(slot.inner);
      else if (slot.continues) {
        const message = "this does not fit its band, which cannot grow, and is cut. Make the band taller";
        this.filling.warnings.add(slot.element.place, message, "cut");
      }
    }
  }
}
