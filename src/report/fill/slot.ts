import type { Bounds } from "../../drawing/bounds.js";
import type { PrintedElement } from "../../drawing/printed.js";
import type { Element } from "../jrxml/template.js";
import type { Resolver } from "./delayed.js";
import type { Filling } from "./filling.js";
import type { ReportRun } from "./report-run.js";

/** One evaluation of a band. */
export interface Occasion {
  readonly run: ReportRun;
  readonly filling: Filling;
  /** Pictures and templates on their way, which must arrive before the band is laid out. */
  readonly loading: Promise<unknown>[];
  /** Takes back what the band has changed, should it be discarded. Run from the last. */
  readonly undo: (() => void)[];
  /** The variables that the band's subreports give values to. */
  readonly returnedVariables: string[];
  /** Elements that take their values once its last piece is printed. */
  readonly atBandEnd: Resolver[];
}

/** Where one piece of a band is laid out. Its elements keep it up to date as they print. */
export interface Opening {
  /** False for a footer or the background, where what does not fit is lost. */
  readonly canOverflow: boolean;
  /** The band has not yet begun whole in this column. */
  readonly isFirstWhole: boolean;
  /** Whether that group has begun anew since the band last printed. */
  isNewGroup(name: string): boolean;
  /** Nothing but headers stands above, so the next column has no more room. */
  isColumnEmpty: boolean;
  isPageEmpty: boolean;
  /** A page break has asked that the page's other columns stay empty. */
  endsPage: boolean;
  /** Something was printed that will not be printed again. */
  hasAdvanced: boolean;
}

/** An element on one occasion, through all the pieces into which its band is split. */
export abstract class Slot<Kind extends Element = Element> {
  /** These three describe the present piece. */
  yPt = 0;
  heightPt = 0;
  isPrinted = false;
  /** How far the removal of blank lines has raised it. */
  liftedPt = 0;
  /** Part of it is left for the next piece. */
  continues = false;
  wasPrinted = false;
  isReprinted = false;
  /** Another cell of its table row goes on after the present piece. */
  isFollowing = false;
  /** All that it holds is printed, and this piece has only its box. */
  isEmptyRest = false;
  /** Its value is that of the last occasion. Known only where it matters. */
  repeats = false;

  constructor(readonly element: Kind) {}

  /** Sets `heightPt`, `isPrinted` and `continues`. The declared height is known to fit. */
  abstract measure(availablePt: number, opening: Opening): void | Promise<void>;

  abstract print(bounds: Bounds): PrintedElement | undefined;

  printEmpty?(bounds: Bounds): PrintedElement;

  /** Has it start over, to be printed again. */
  restart(): void {}
}

/** An element whose printWhenExpression does not hold. It still takes part in floating and in removing lines. */
export class AbsentSlot extends Slot {
  measure(): void {}

  print(): undefined {
    return undefined;
  }
}
