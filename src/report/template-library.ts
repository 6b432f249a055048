import { posix } from "node:path";
import type { Fetcher } from "../fetch/fetcher.js";
import { appError } from "../print-error.js";
import { quote } from "../quoting.js";
import { decodeText } from "../text-decoding.js";
import type { Warnings } from "../warnings.js";
import { readTemplate } from "./jrxml/read-template.js";
import type { Template } from "./jrxml/template.js";

/** Finds an app's templates and reads each once. */
export class TemplateLibrary {
  readonly #fetcher: Fetcher;
  readonly #warnings: Warnings;
  readonly #templates = new Map<string, Template>();

  constructor(fetcher: Fetcher, warnings: Warnings) {
    this.#fetcher = fetcher;
    this.#warnings = warnings;
  }

  /** Looks beside the template that asks, then in the app's folder. `X.jasper` stands for `X.jrxml`. */
  async load(reference: string, place: string, askingFile = ""): Promise<Template> {
    const name = reference
      .replace(/^file:(\/\/)?/i, "")
      .replaceAll("\\", "/")
      .replace(/\.jasper$/, ".jrxml");
    // A request may choose among the app's templates, but may never bring one of its own.
    const files = name.includes(":")
      ? []
      : [posix.join(posix.dirname(askingFile), name), posix.normalize(name)];
    for (const file of files) {
      const known = this.#templates.get(file);
      if (known) return known;
      const { status, bytes } = await this.#fetcher.fetch(
        { url: `file://${file}` },
        { origin: "app", place },
      );
      if (status !== 200) continue;
      const template = readTemplate(decodeText(bytes, { origin: "app", place: file }), file, this.#warnings);
      this.#templates.set(file, template);
      return template;
    }
    throw appError(
      place,
      `the app has no template ${quote(name)}`,
      "Put the .jrxml file in the app's folder, or correct the name",
    );
  }
}
