import type { Bounds } from "../../drawing/bounds.js";
import type { Drawing } from "../../drawing/marks.js";
import { printedDrawing } from "../../drawing/printed-marks.js";
import type { PrintedElement } from "../../drawing/printed.js";
import { appError } from "../../print-error.js";
import type { Look } from "../jrxml/leaves.js";
import type { SubreportElement, Template } from "../jrxml/template.js";
import { fillBands } from "./body.js";
import { evaluateCall, type Call } from "./calls.js";
import { Readings, ReportRun } from "./report-run.js";
import type { FilledPage, Paper } from "./sheet.js";
import { Slot, type Occasion, type Opening } from "./slot.js";

interface Outcome {
  /** Undefined if the subreport has no pages. */
  readonly page?: FilledPage;
  readonly isLast: boolean;
}

/** Its content keeps its own size, whatever the element's: a map is never scaled to fit. */
export class SubreportSlot extends Slot<SubreportElement> {
  readonly #occasion: Occasion;
  readonly #look: Look;
  readonly #call: Call | undefined;
  readonly #readings: Readings;
  #content: Template | Drawing | undefined;
  #elements: readonly PrintedElement[] = [];
  /** The subreport is filled by an async function of its own, which is held at the end of each page. */
  #resume: ((paper: Paper) => void) | undefined;
  #listener!: { resolve(outcome: Outcome): void; reject(thrown: unknown): void };

  constructor(element: SubreportElement, occasion: Occasion) {
    super(element);
    const { run, filling, loading, undo, returnedVariables } = occasion;
    this.#occasion = occasion;
    this.#look = element.lookIn(filling.scope);
    this.#readings = new Readings(run.readings);
    this.#call = evaluateCall(element.call, filling.scope, run);
    const content = this.#call?.content;
    if (content instanceof Promise) loading.push(content.then((template) => (this.#content = template)));
    else this.#content = content;
    undo.push(() => this.restart());
    for (const { toVariable } of element.call.returnValues) returnedVariables.push(toVariable);
  }

  measure(availablePt: number, opening: Opening): void | Promise<void> {
    const content = this.#content;
    if (!content) return this.#measureNothing(availablePt);
    if ("marks" in content) return this.#measureGraphic(content, availablePt, opening);
    const { stretches, runsToBottom, heightPt } = this.element;
    const { isColumnEmpty, isPageEmpty } = opening;
    const paper: Paper = {
      heightPt: stretches || availablePt === Infinity ? availablePt : heightPt,
      hasFootersAtBottom: runsToBottom,
      isColumnEmpty,
      isPageEmpty,
    };
    // A subreport that goes on watches its own progress.
    if (this.#resume || !this.isReprinted) opening.hasAdvanced = true;
    return this.#nextPage(content, paper).then((outcome) => this.#take(outcome, paper, opening));
  }

  /** Where the expression gives null, JasperReports leaves the room that the element took the time before. */
  #measureNothing(availablePt: number): void {
    const lastPt = this.#occasion.run.lastValues.get(this.element);
    if (typeof lastPt !== "number" || this.element.removesLineWhenBlank) return;
    this.isPrinted = true;
    this.heightPt = Math.min(lastPt, availablePt);
  }

  /** As the subreport that MapFish Print makes of it: one band, which waits for a column with room. */
  #measureGraphic(graphic: Drawing, availablePt: number, opening: Opening): void {
    const { stretches, heightPt } = this.element;
    const fits = !stretches || !opening.canOverflow || graphic.heightPt <= availablePt;
    this.isPrinted = true;
    this.continues = !fits;
    this.heightPt = Math.min(availablePt, Math.max(heightPt, stretches ? graphic.heightPt : 0));
    this.#elements = fits ? [printedDrawing(graphic)] : [];
    if (fits && !this.isReprinted) opening.hasAdvanced = true;
  }

  #nextPage(template: Template, paper: Paper): Promise<Outcome> {
    return new Promise((resolve, reject) => {
      this.#listener = { resolve, reject };
      if (this.#resume) return this.#resume(paper);
      this.#fill(template, paper).then(
        (page) => this.#listener.resolve({ page, isLast: true }),
        (thrown: unknown) => this.#listener.reject(thrown),
      );
    });
  }

  async #fill(template: Template, paper: Paper): Promise<FilledPage | undefined> {
    const { run: caller, undo } = this.#occasion;
    const run = await ReportRun.open(template, this.#call!.parameters, caller.job, {
      caller,
      readings: this.#readings,
    });
    const lastPage = await fillBands(run, paper, (page) => {
      this.#listener.resolve({ page, isLast: false });
      return new Promise((resume) => (this.#resume = resume));
    });
    this.#resume = undefined;
    undo.push(...run.returnTo(caller, this.element.call.returnValues));
    return lastPage;
  }

  #take({ page, isLast }: Outcome, paper: Paper, { canOverflow }: Opening): void {
    const { place, heightPt, removesLineWhenBlank } = this.element;
    if (!isLast && !canOverflow) {
      const problem = "the subreport does not fit, and its band cannot go on on another page";
      throw appError(place, problem, "Make the band taller, or the subreport shorter");
    }
    this.#elements = page?.elements ?? [];
    this.continues = !isLast;
    this.isPrinted = this.#elements.length > 0 || !removesLineWhenBlank;
    this.heightPt = isLast
      ? Math.max(heightPt, Math.min(page?.usedHeightPt ?? 0, paper.heightPt))
      : paper.heightPt;
    this.#occasion.run.lastValues.set(this.element, this.heightPt);
  }

  print(bounds: Bounds): PrintedElement {
    return { ...this.#look, kind: "frame", bounds, elements: this.#elements };
  }

  override restart(): void {
    this.#resume = undefined;
    this.#readings.rewind();
  }
}
