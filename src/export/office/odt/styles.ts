// The styles of an OpenDocument text, each made once.
import type { Color } from "../../../drawing/marks.js";
import type { PrintedText } from "../../../drawing/printed.js";
import { blended } from "../layout/grid.js";
import { Catalogue, hex, tag, type Attributes } from "../markup.js";

const ODF = "urn:oasis:names:tc:opendocument:xmlns";
export const ODF_VERSION = "1.3";
export const MANIFEST_NAMESPACE = `${ODF}:manifest:1.0`;
export const ROOT_ATTRIBUTES: Attributes = {
  ...Object.fromEntries(
    ["office", "style", "text", "table", "meta"].map((name) => [`xmlns:${name}`, `${ODF}:${name}:1.0`]),
  ),
  "xmlns:draw": `${ODF}:drawing:1.0`,
  "xmlns:fo": `${ODF}:xsl-fo-compatible:1.0`,
  "xmlns:svg": `${ODF}:svg-compatible:1.0`,
  "xmlns:xlink": "http://www.w3.org/1999/xlink",
  "xmlns:dc": "http://purl.org/dc/elements/1.1/",
  "xmlns:loext": "urn:org:documentfoundation:names:experimental:office:xmlns:loext:1.0",
  "office:version": ODF_VERSION,
};

export const points = (lengthPt: number): string => `${Math.round(lengthPt * 1000) / 1000}pt`;
export const opaque = (color: Color): string => `#${hex(blended(color))}`;

/** Text that runs upward is LibreOffice's extension. */
export function writingMode({ style: { rotation } }: PrintedText): Attributes {
  return rotation === "Left"
    ? { "loext:writing-mode": "bt-lr" }
    : rotation === "Right"
      ? { "style:writing-mode": "tb-rl" }
      : {};
}

export class Styles {
  readonly #automatic = new Catalogue();
  readonly #pageLayouts = new Catalogue();

  /** The name of the style with these properties, which are XML. */
  named(family: string, properties: string, attributes: Attributes = {}): string {
    return `s${this.#automatic.indexOf(tag("style:style", { "style:family": family, ...attributes }, properties))}`;
  }

  /** For a family with one kind of properties, which is named after it. */
  with(family: string, properties: Attributes): string {
    return this.named(family, tag(`style:${family}-properties`, properties));
  }

  masterPage(widthPt: number, heightPt: number): string {
    const layout = tag("style:page-layout-properties", {
      "fo:page-width": points(widthPt),
      "fo:page-height": points(heightPt),
      "style:print-orientation": widthPt > heightPt ? "landscape" : "portrait",
      ...Object.fromEntries(["top", "right", "bottom", "left"].map((side) => [`fo:margin-${side}`, "0pt"])),
    });
    return `Page${this.#pageLayouts.indexOf(layout)}`;
  }

  automaticXml(): string {
    const styles = this.#automatic.entries.map((entry, index) =>
      entry.replace(" ", ` style:name="s${index}" `),
    );
    return tag("office:automatic-styles", {}, styles.join(""));
  }

  /** All of styles.xml. */
  commonXml(): string {
    const layouts = this.#pageLayouts.entries;
    const dash = (name: string, on: string, off: string): string =>
      tag("draw:stroke-dash", {
        "draw:name": name,
        "draw:style": "rect",
        "draw:dots1": 1,
        "draw:dots1-length": on,
        "draw:distance": off,
      });
    return tag(
      "office:document-styles",
      ROOT_ATTRIBUTES,
      tag(
        "office:styles",
        {},
        tag(
          "style:default-style",
          { "style:family": "paragraph" },
          '<style:text-properties fo:font-family="Arial" fo:font-size="10pt" style:letter-kerning="false"/>',
        ),
        tag("style:style", { "style:name": "Frame", "style:family": "graphic" }),
        dash("Dashed", "500%", "300%"),
        dash("Dotted", "100%", "100%"),
      ),
      tag(
        "office:automatic-styles",
        {},
        layouts
          .map((layout, index) => tag("style:page-layout", { "style:name": `layout${index}` }, layout))
          .join(""),
      ),
      tag(
        "office:master-styles",
        {},
        layouts
          .map((_, index) =>
            tag("style:master-page", {
              "style:name": `Page${index}`,
              "style:page-layout-name": `layout${index}`,
            }),
          )
          .join(""),
      ),
    );
  }
}
