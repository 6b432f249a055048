// Elements that take their values later than their places, such as the Y of "Page X of Y".
import { boundsAt, heightOf, type Bounds } from "../../drawing/bounds.js";
import { PLAIN_LOOK } from "../../drawing/printed-marks.js";
import type { PrintedElement, PrintedPage } from "../../drawing/printed.js";
import type { Scope } from "../expression/interpreter.js";
import { int } from "../java/values.js";
import type { Leaf } from "../jrxml/leaves.js";
import type { Period } from "../jrxml/template.js";
import type { Content } from "../leaves/content.js";
import { evaluateLeaf } from "../leaves/evaluate-leaf.js";
import type { Filling } from "./filling.js";
import type { Occasion } from "./slot.js";

export type Resolver = (scope: Scope) => void;
type Time = Period | "Band";

/** What waits for the end of the whole document. */
export class DocumentEnd {
  /** By the placeholder's list of elements. Its page is looked up at the end, since it may move or be discarded. */
  readonly #waiting = new Map<readonly PrintedElement[], { scope: Scope; resolvers: Resolver[] }>();
  readonly #loading: Promise<void>[] = [];

  add(holder: readonly PrintedElement[], scope: Scope, resolve: Resolver): void {
    if (!this.#waiting.has(holder)) this.#waiting.set(holder, { scope, resolvers: [] });
    this.#waiting.get(holder)!.resolvers.push(resolve);
  }

  waitFor(loading: Promise<void>): void {
    // Its failure is reported by finish(), and must not count as unhandled until then.
    loading.catch(() => undefined);
    this.#loading.push(loading);
  }

  async finish(pages: readonly PrintedPage[]): Promise<void> {
    const visit = (elements: readonly PrintedElement[], pageNumber: number): void => {
      const waiting = this.#waiting.get(elements);
      for (const element of elements) if (element.kind === "frame") visit(element.elements, pageNumber);
      if (!waiting) return;
      const V = new Map(waiting.scope.V)
        .set("MASTER_CURRENT_PAGE", int(pageNumber))
        .set("MASTER_TOTAL_PAGES", int(pages.length));
      for (const resolve of waiting.resolvers) resolve({ ...waiting.scope, V });
    };
    if (this.#waiting.size > 0) pages.forEach(({ elements }, index) => visit(elements, index + 1));
    await Promise.all(this.#loading);
  }
}

/** Those of one report. */
export class DelayedElements {
  readonly #waiting = new Map<Period, Resolver[]>();
  readonly #documentEnd: DocumentEnd;

  constructor(documentEnd: DocumentEnd) {
    this.#documentEnd = documentEnd;
  }

  /** A frame that will hold the element.  */
  reserve(leaf: Leaf, bounds: Bounds, { filling, returnedVariables, atBandEnd }: Occasion): PrintedElement {
    const elements: PrintedElement[] = [];
    const heightPt = heightOf(bounds);
    const print = (content: Content): void => {
      const fitted = content.fit({ availablePt: heightPt, canGrow: false, isLastChance: true })!;
      elements.push(fitted.print(boundsAt(0, 0, leaf.widthPt, heightPt)));
    };
    const resolve: Resolver = (scope) => {
      const content = evaluateLeaf(leaf, { ...filling, scope });
      if (content instanceof Promise) this.#documentEnd.waitFor(content.then(print));
      else print(content);
    };
    const wait = (time: Time | "Master", resolver: Resolver): void => {
      if (time === "Master") this.#documentEnd.add(elements, filling.scope, resolver);
      else if (time === "Band") atBandEnd.push(resolver);
      else if (this.#waiting.has(time)) this.#waiting.get(time)!.push(resolver);
      else this.#waiting.set(time, [resolver]);
    };
    if (leaf.evaluationTime === "Auto") collectVariables(leaf, filling, returnedVariables, wait, resolve);
    else if (leaf.evaluationTime !== "Now") wait(leaf.evaluationTime, resolve);
    return { ...PLAIN_LOOK, kind: "frame", bounds, elements };
  }

  resolve(time: Period, scope: Scope): void {
    const resolvers = this.#waiting.get(time);
    if (resolvers?.length) for (const resolve of resolvers.splice(0)) resolve(scope);
  }
}

/** The time Auto: fields as they are now, and each variable as it is just before it resets. */
function collectVariables(
  { awaitedVariables = [] }: Leaf,
  { scope, template }: Filling,
  returnedVariables: readonly string[],
  wait: (time: Time | "Master", resolver: Resolver) => void,
  resolve: Resolver,
): void {
  const collected = { ...scope, F: new Map(scope.F), V: new Map(scope.V) };
  const awaited = template.variables.filter(
    ({ name, resetsAfter }) => resetsAfter !== "None" && awaitedVariables.includes(name),
  );
  let missing = awaited.length;
  if (missing === 0) resolve(collected);
  for (const { name, resetsAfter } of awaited) {
    wait(returnedVariables.includes(name) ? "Band" : (resetsAfter as Period | "Master"), ({ V }) => {
      collected.V.set(name, V.get(name) ?? null);
      if (--missing === 0) resolve(collected);
    });
  }
}
