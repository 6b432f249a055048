import { posix } from "node:path";
import type { Fetcher } from "../fetch/fetcher.js";
import { appError } from "../print-error.js";
import { quote } from "../quoting.js";
import { decodeText } from "../text-decoding.js";
import type { Warnings } from "../warnings.js";
import { writeXml, type XmlElement } from "../xml.js";
import { OwnTexts } from "./data/own-texts.js";
import { parseJrxml } from "./jrxml/parse-jrxml.js";
import { readReport } from "./jrxml/read-template.js";
import { withTemplateStyles } from "./jrxml/style-templates.js";
import type { Template } from "./jrxml/template.js";
import { checkVocabulary } from "./jrxml/vocabulary.js";

/** A template before it is read. */
export interface TemplateSource {
  /** Relative to the app's folder. What the template names is sought beside it. */
  readonly file: string;
  readonly root: XmlElement;
}

/** Finds an app's templates and reads each once. */
export class TemplateLibrary {
  readonly ownTexts = new OwnTexts();
  readonly #fetcher: Fetcher;
  readonly #warnings: Warnings;
  readonly #folders = new Set(["."]);
  readonly #byFile = new Map<string, Template>();
  readonly #byReference = new Map<string, Template>();
  readonly #added = new Map<string, Template>();
  readonly #addedNames = new Map<string, string>();

  constructor(fetcher: Fetcher, warnings: Warnings) {
    this.#fetcher = fetcher;
    this.#warnings = warnings;
  }

  /** Templates are sought in this folder of the app too, after the others. */
  addFolder(folder: string): void {
    this.#folders.add(folder);
  }

  /** Looks beside the template that asks, then in the app's folders. `X.jasper` stands for `X.jrxml`. */
  async load(reference: string, place: string, askingFile = ""): Promise<Template> {
    const key = `${askingFile}\n${reference}`;
    const known = this.#added.get(reference) ?? this.#byReference.get(key);
    if (known) return known;
    const { file, text } = await this.#find(reference, place, askingFile);
    const template = this.#byFile.get(file) ?? (await this.read(text, file));
    this.#byFile.set(file, template);
    this.#byReference.set(key, template);
    return template;
  }

  /** For a template that the caller has the text of, and trusts. */
  async read(text: string, file: string): Promise<Template> {
    this.ownTexts.add(text, file);
    const warnings = this.#warnings;
    const root = parseJrxml(text, file, "jasperReport");
    checkVocabulary(root, file, warnings);
    return readReport(await withTemplateStyles(root, file, warnings, this.#find.bind(this)), {
      file,
      warnings,
    });
  }

  /** One of the app's templates in JRXML 7's words, as a model for `add`. */
  async source(reference: string, place: string): Promise<TemplateSource> {
    const { file, text } = await this.#find(reference, place, "");
    return { file, root: parseJrxml(text, file, "jasperReport") };
  }

  /** Takes a generated template, once for each key, and gives the name by which it is loaded. */
  async add(key: string, generate: () => TemplateSource): Promise<string> {
    const known = this.#addedNames.get(key);
    if (known !== undefined) return known;
    const { file, root } = generate();
    const template = await this.read(writeXml(root), file);
    const name = `generated:${this.#added.size}`;
    this.#added.set(name, template);
    this.#addedNames.set(key, name);
    return name;
  }

  async #find(reference: string, place: string, askingFile: string): Promise<{ file: string; text: string }> {
    const name = reference
      .replace(/^file:(\/\/)?/i, "")
      .replaceAll("\\", "/")
      .replace(/\.jasper$/, ".jrxml");
    // A request may choose among the app's templates, but may never bring one of its own.
    const folders = name.includes(":") ? [] : [posix.dirname(askingFile), ...this.#folders];
    for (const file of new Set(
      folders.map((folder) => (folder === "." ? posix.normalize(name) : posix.join(folder, name))),
    )) {
      const { status, bytes } = await this.#fetcher.fetch(
        { url: `file://${file}`, own: "template" },
        { origin: "app", place },
      );
      if (status === 200) return { file, text: decodeText(bytes, { origin: "app", place: file }) };
    }
    throw appError(
      place,
      `the app has no template ${quote(name)}`,
      "Put the .jrxml file in the app's folder, or correct the name",
    );
  }
}
