// The parts that every Office Open XML file has.
import { VERSION } from "../../version.js";
import type { Metadata } from "../printout.js";
import { Catalogue, escaped, tag } from "./markup.js";
import type { ZipFile } from "../zip/zip-file.js";

export const SCHEMAS = "http://schemas.openxmlformats.org";
export const RELATIONSHIPS = `${SCHEMAS}/officeDocument/2006/relationships`;
const OFFICE_TYPE = "application/vnd.openxmlformats-officedocument";
const PACKAGE_TYPE = "application/vnd.openxmlformats-package";

/** What one part refers to. */
export class Relationships {
  readonly #entries = new Catalogue();

  /** Gives the id. */
  add(type: string, target: string): string {
    const attributes = {
      Type: type.includes("/") ? `${SCHEMAS}/${type}` : `${RELATIONSHIPS}/${type}`,
      Target: target,
      TargetMode: type === "hyperlink" && !target.startsWith("#") ? "External" : undefined,
    };
    return `rId${this.#entries.indexOf(tag("Relationship", attributes)) + 1}`;
  }

  /** `part` is the path of the part that they belong to. */
  async write(zip: ZipFile, part: string): Promise<void> {
    const entries = this.#entries.entries.map((entry, index) => entry.replace(" ", ` Id="rId${index + 1}" `));
    if (entries.length === 0) return;
    const xml = tag("Relationships", { xmlns: `${SCHEMAS}/package/2006/relationships` }, entries.join(""));
    await zip.addXml(part.replace(/[^/]*$/, "_rels/$&.rels"), xml);
  }
}

/** `parts` gives the end of each part's content type by its path, the main part first. */
export async function startPackage(
  zip: ZipFile,
  parts: Readonly<Record<string, string>>,
  metadata: Metadata,
): Promise<void> {
  const override = (path: string, type: string): string =>
    tag("Override", { PartName: `/${path}`, ContentType: `${type}+xml` });
  await zip.addXml(
    "[Content_Types].xml",
    tag(
      "Types",
      { xmlns: `${SCHEMAS}/package/2006/content-types` },
      tag("Default", { Extension: "rels", ContentType: `${PACKAGE_TYPE}.relationships+xml` }),
      tag("Default", { Extension: "xml", ContentType: "application/xml" }),
      tag("Default", { Extension: "png", ContentType: "image/png" }),
      ...Object.entries(parts).map(([path, type]) => override(path, `${OFFICE_TYPE}.${type}`)),
      override("docProps/core.xml", `${PACKAGE_TYPE}.core-properties`),
      override("docProps/app.xml", `${OFFICE_TYPE}.extended-properties`),
    ),
  );
  const root = new Relationships();
  root.add("officeDocument", Object.keys(parts)[0]!);
  root.add("package/2006/relationships/metadata/core-properties", "docProps/core.xml");
  root.add("extended-properties", "docProps/app.xml");
  await root.write(zip, "");
  await zip.addXml("docProps/core.xml", coreProperties(metadata));
  await zip.addXml(
    "docProps/app.xml",
    tag(
      "Properties",
      { xmlns: `${SCHEMAS}/officeDocument/2006/extended-properties` },
      tag("Application", {}, `truescale ${VERSION}`),
    ),
  );
}

function coreProperties({ title, subject, author, keywords }: Metadata): string {
  return tag(
    "cp:coreProperties",
    {
      "xmlns:cp": `${SCHEMAS}/package/2006/metadata/core-properties`,
      "xmlns:dc": "http://purl.org/dc/elements/1.1/",
      "xmlns:dcterms": "http://purl.org/dc/terms/",
      "xmlns:xsi": "http://www.w3.org/2001/XMLSchema-instance",
    },
    tag("dc:title", {}, escaped(title)),
    tag("dc:subject", {}, escaped(subject)),
    tag("dc:creator", {}, escaped(author)),
    tag("cp:keywords", {}, escaped(keywords)),
    tag("dcterms:created", { "xsi:type": "dcterms:W3CDTF" }, new Date().toISOString().replace(/\.\d+/, "")),
  );
}
