import { limitOn, orRaise } from "../../limits.js";
import { appError } from "../../print-error.js";
import type { Template } from "../jrxml/template.js";
import type { TemplateLibrary } from "../template-library.js";
import { DocumentEnd } from "./delayed.js";
import type { Surroundings } from "./filling.js";

/** What a report and all its subreports share. */
export class FillJob {
  readonly documentEnd = new DocumentEnd();
  readonly #library: TemplateLibrary;
  readonly #templates = new Map<string, Template | Promise<Template>>();
  #pageCount = 0;

  constructor(
    readonly surroundings: Surroundings,
    library: TemplateLibrary,
  ) {
    this.#library = library;
  }

  /** Waits only the first time, since a subreport may be called for each of many records. */
  template(reference: string, place: string, askingFile: string): Template | Promise<Template> {
    const key = `${askingFile}\n${reference}`;
    const known = this.#templates.get(key);
    if (known) return known;
    const loading = this.#library.load(reference, place, askingFile);
    this.#templates.set(key, loading);
    loading.then(
      (template) => this.#templates.set(key, template),
      () => this.#templates.delete(key),
    );
    return loading;
  }

  countPage({ file }: Template): void {
    if (++this.#pageCount > limitOn("pages"))
      throw appError(
        file,
        `the report has over ${limitOn("pages")} pages`,
        orRaise("pages", "Print fewer records"),
      );
  }
}
