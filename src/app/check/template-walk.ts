// Follows a template to its fonts, images and subreports, whether or not some record would reach them.
import type { FontLibrary } from "../../drawing/fonts/font-library.js";
import { Typesetter } from "../../drawing/typesetter.js";
import { gatherFaults, raise, recoveringAsync } from "../../faults.js";
import type { Fetcher } from "../../fetch/fetcher.js";
import { PrintError } from "../../print-error.js";
import { loadBundle } from "../../report/bundles.js";
import type { Scope } from "../../report/expression/interpreter.js";
import type { Node } from "../../report/expression/syntax.js";
import type { ImageElement } from "../../report/jrxml/leaves.js";
import type { Element, ReportCall, Template } from "../../report/jrxml/template.js";
import { loadPicture } from "../../report/leaves/pictures.js";
import type { TemplateLibrary } from "../../report/template-library.js";
import type { Warnings } from "../../warnings.js";

/** The texts that each given parameter may hold. None if only a print can tell. */
type Known = ReadonlyMap<string, readonly string[]>;

interface WalkContext {
  readonly library: TemplateLibrary;
  readonly fetcher: Fetcher;
  readonly fonts: FontLibrary;
  readonly warnings: Warnings;
}

const NO_VALUES: Scope = { P: new Map(), F: new Map(), V: new Map() };

export class TemplateWalk {
  readonly #context: WalkContext;
  readonly #files: Set<string>;
  readonly #visited = new Set<Template>();

  /** `files` gains those that the walk reaches. */
  constructor(context: WalkContext, files: Set<string>) {
    this.#context = context;
    this.#files = files;
  }

  async follow(name: string, place: string, askingFile: string, given?: Known): Promise<void> {
    const template = await recoveringAsync(
      () => this.#context.library.load(name, place, askingFile),
      undefined,
    );
    if (template) await this.visit(template, given);
  }

  /** Without `given`, any parameter may be given, so that no default counts. */
  async visit(template: Template, given?: Known): Promise<void> {
    if (this.#visited.has(template)) return;
    this.#visited.add(template);
    this.#files.add(template.file);
    const known = new Map(given);
    for (const { name, defaultValue } of given ? template.parameters : [])
      if (defaultValue && !known.has(name)) known.set(name, textsOf(defaultValue.root, known));

    const { sections, detail, groups, resourceBundle, file } = template;
    if (resourceBundle && given && !given.has("REPORT_RESOURCE_BUNDLE"))
      await recoveringAsync(
        () => loadBundle(resourceBundle, undefined, this.#context.fetcher, file, file),
        null,
      );
    const sequences = [detail, ...groups.flatMap(({ header, footer }) => [header, footer])];
    for (const band of [...Object.values(sections), ...sequences.flatMap(({ bands }) => bands)])
      for (const element of band?.elements ?? []) await this.#element(element, template, known);
    for (const { call } of sequences.flatMap(({ parts }) => parts)) await this.#call(call, template, known);
  }

  async #element(element: Element, template: Template, known: Known): Promise<void> {
    const { fonts, warnings } = this.#context;
    if (element.kind === "frame") {
      for (const inner of element.elements) await this.#element(inner, template, known);
    } else if (element.kind === "subreport") {
      await this.#call(element.call, template, known);
    } else if (element.kind === "image") {
      await this.#image(element, template, known);
    } else if (element.kind === "text") {
      const format = await withoutValues(element.formatIn);
      // It warns of a font that it cannot find.
      if (format) new Typesetter(format.style.font, element.place, warnings, fonts);
    }
  }

  async #image({ source, place, onError }: ImageElement, template: Template, known: Known): Promise<void> {
    const { fetcher, warnings } = this.#context;
    for (const location of textsOf(source.root, known)) {
      try {
        await loadPicture(location, place, { fetcher, warnings, template, graphics: new Map() });
      } catch (thrown) {
        if (onError === "Error" || !(thrown instanceof PrintError)) raise(thrown);
        else warnings.add(thrown.place, `${thrown.problem}, so the image is left out. ${thrown.fix}`);
      }
    }
  }

  async #call(
    { source, parameters, parameterMap }: ReportCall,
    caller: Template,
    known: Known,
  ): Promise<void> {
    const given = parameterMap
      ? undefined
      : new Map([...parameters].map(([name, { root }]) => [name, textsOf(root, known)]));
    if ("templateIn" in source) {
      const template = await withoutValues(source.templateIn);
      if (template) await this.visit(template, given?.set("REPORT_RESOURCE_BUNDLE", []));
      return;
    }
    for (const name of textsOf(source.expression.root, known).filter(Boolean))
      await this.follow(name, source.expression.place, caller.file, given);
  }
}

/** A condition that fails for want of values is no fault of the template's. */
function withoutValues<Value>(varying: (scope: Scope) => Value): Promise<Value | undefined> {
  return gatherFaults(
    () => undefined,
    () => varying(NO_VALUES),
  );
}

/** The texts that an expression can give, as far as they are known before a print. */
function textsOf(node: Node, known: Known): readonly string[] {
  if (node.kind === "constant") return typeof node.value === "string" ? [node.value] : [];
  if (node.kind === "reference") return (node.of === "P" && known.get(node.name)) || [];
  if (node.kind === "conditional") return [...textsOf(node.then, known), ...textsOf(node.otherwise, known)];
  if (node.kind !== "binary" || node.operator !== "+") return [];
  const [starts, ends] = [textsOf(node.left, known), textsOf(node.right, known)];
  // Two choices may depend on each other, so that not every pair of them occurs.
  if (starts.length > 1 && ends.length > 1) return [];
  return starts.flatMap((start) => ends.map((end) => start + end));
}
