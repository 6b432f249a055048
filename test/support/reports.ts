import { Fetcher } from "../../src/fetch/fetcher.js";
import { print } from "../../src/index.js";
import { TemplateLibrary } from "../../src/report/template-library.js";
import { Warnings } from "../../src/warnings.js";
import { folderWith } from "./apps.js";
import { readPdf, readPng } from "./pictures.js";

/** A JRXML 7 report on a page of 200 × 200 pt with no margins. */
export function jrxml(content: string, attributes = "") {
  const margins = ["left", "right", "top", "bottom"].map((side) => `${side}Margin="0"`).join(" ");
  return `<jasperReport name="test" pageWidth="200" pageHeight="200" ${margins} ${attributes}>\n${content}\n</jasperReport>`;
}

export function element(kind: string, [x, y, width, height]: number[], attributes = "", content = "") {
  return `<element kind="${kind}" x="${x}" y="${y}" width="${width}" height="${height}" ${attributes}>${content}</element>`;
}

export const expression = (java: string, tag = "expression") => `<${tag}><![CDATA[${java}]]></${tag}>`;
export const textField = (box: number[], java: string, attributes = "", more = "") =>
  element("textField", box, attributes, expression(java) + more);
export const solidBox = (box: number[], color = "#000000", attributes = "", more = "") =>
  element("rectangle", box, `backcolor="${color}" ${attributes}`, `<pen lineWidth="0"/>${more}`);
export const title = (...elements: string[]) => `<title height="200">${elements.join("\n")}</title>`;

interface Options {
  /** The YAML inside `attributes: { }` and `processors: [ ]`. */
  attributes?: string;
  processors?: string;
  values?: object;
  files?: Record<string, string | Uint8Array>;
  lang?: string;
}

export function printReport(
  report: string | Uint8Array,
  format: string,
  { attributes = "", processors = "", values = {}, files, lang }: Options = {},
) {
  const config = `templates:\n  main:\n    reportTemplate: report.jrxml\n    attributes: { ${attributes} }\n    processors: [ ${processors} ]\n`;
  return print({
    config: folderWith({ "config.yaml": config, "report.jrxml": report, ...files }),
    spec: { layout: "main", lang, attributes: values },
    format,
  });
}

export async function reportPicture(report: string, options?: Options) {
  const { data, warnings } = await printReport(report, "png", options);
  return Object.assign(await readPng(data), { warnings });
}

export async function reportTexts(report: string | Uint8Array, options?: Options) {
  return (await readPdf((await printReport(report, "pdf", options)).data)).map(({ text }) => text);
}

/** Reads a template without filling it. */
export function readTemplate(text: string, file: string, warnings = new Warnings()) {
  return new TemplateLibrary(new Fetcher(".", new AbortController().signal), warnings).read(text, file);
}
