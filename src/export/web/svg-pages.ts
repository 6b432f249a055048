// Pages as SVG elements, for an SVG file and for HTML alike.
import { boundsAt, heightOf, isEmpty, widthOf } from "../../drawing/bounds.js";
import { frameOf, type GroupMark, type Mark, type RasterMark } from "../../drawing/marks.js";
import { determinant, IDENTITY } from "../../drawing/matrix.js";
import { rectanglePath, svgPathData, type Path } from "../../drawing/path.js";
import type { Raster } from "../../drawing/raster.js";
import type { BandRunner } from "../../raster/band-task.js";
import { remembered } from "../../remembered.js";
import { POINTS_PER_INCH } from "../../units.js";
import { escaped, xmlCharacters } from "../markup-text.js";
import { Navigation, type Destination, type LinkArea } from "../navigation.js";
import { pngOf } from "../picture-bytes.js";
import type { Printout } from "../printout.js";
import type { TextFile } from "../text-file.js";
import {
  anchorId,
  boxAttributes,
  internalId,
  pageId,
  paintAttributes,
  rounded,
  transformAttribute,
} from "./svg-attributes.js";
import { SvgText } from "./svg-text.js";
import type { WebFonts } from "./web-fonts.js";

export class SvgPages {
  readonly #printout: Printout;
  readonly #file: TextFile;
  readonly #runner: BandRunner;
  readonly #text: SvgText;
  readonly #navigation: Navigation;
  readonly #anchorsByPage = new Map<number, Destination[]>();
  readonly #rasterIds = new Map<Raster, string>();
  #clipCount = 0;

  constructor(printout: Printout, file: TextFile, runner: BandRunner, webFonts?: WebFonts) {
    this.#printout = printout;
    this.#file = file;
    this.#runner = runner;
    this.#text = new SvgText(file, webFonts);
    this.#navigation = new Navigation(printout);
    for (const anchor of this.#navigation.anchors.values())
      remembered(this.#anchorsByPage, anchor.pageIndex, () => []).push(anchor);
  }

  /** An `svg` element whose units are points. `placement` is its attributes of place and size. */
  async write(pageIndex: number, placement: string): Promise<void> {
    const [page, file] = [this.#printout.pages[pageIndex]!, this.#file];
    file.write(
      `<svg id="${pageId(pageIndex)}" ${placement} viewBox="0 0 ${page.widthPt} ${page.heightPt}">\n`,
    );
    if (!this.#printout.bareMap) file.write(`<rect${boxAttributes(frameOf(page))} fill="#fff"/>\n`);
    await this.#writeMarks(page.marks, 1);
    for (const { name = "", xPt, yPt } of this.#anchorsByPage.get(pageIndex) ?? [])
      file.write(
        `<rect id="${escaped(anchorId(name))}"${boxAttributes(boundsAt(xPt, yPt, 1, 1))} fill="none"/>\n`,
      );
    for (const link of this.#navigation.linksAmong(page.elements)) file.write(linkElement(link));
    file.write("</svg>\n");
  }

  /** `scale` is the size on the page of one unit, which decides how many decimals are worth writing. */
  async #writeMarks(marks: readonly Mark[], scale: number): Promise<void> {
    for (const mark of marks) {
      if (mark.kind === "path") {
        const paint = mark.path.verbs.length > 0 && paintAttributes(mark);
        if (paint) this.#file.write(`<path d="${pathData(mark.path, scale)}"${paint}/>\n`);
      } else if (mark.kind === "text") this.#text.write(mark);
      else if (mark.kind === "raster") await this.#writeRaster(mark);
      else await this.#writeGroup(mark, scale);
    }
  }

  async #writeGroup({ marks, transform, clip, opacity = 1 }: GroupMark, outerScale: number): Promise<void> {
    const scale = outerScale * Math.sqrt(Math.abs(determinant(transform ?? IDENTITY)));
    if (!(scale > 0) || marks.length === 0) return;
    let attributes = transform ? transformAttribute(transform) : "";
    if (opacity < 1) attributes += ` opacity="${rounded(opacity)}"`;
    if (clip) {
      const id = internalId("c", this.#clipCount++);
      const { path, rule } = "box" in clip ? { path: rectanglePath(clip.box), rule: "nonzero" } : clip;
      this.#file.write(
        `<clipPath id="${id}"><path d="${pathData(path, scale)}" clip-rule="${rule}"/></clipPath>`,
      );
      attributes += ` clip-path="url(#${id})"`;
    }
    this.#file.write(`<g${attributes}>`);
    await this.#writeMarks(marks, scale);
    this.#file.write("</g>\n");
  }

  /** An icon that stands in a thousand places is stored once. */
  async #writeRaster({ box, raster }: RasterMark): Promise<void> {
    if (isEmpty(box)) return;
    const { widthPx, heightPx } = raster;
    if (!this.#rasterIds.has(raster)) {
      const marks = [{ kind: "raster", box: boundsAt(0, 0, widthPx, heightPx), raster } as const];
      const png = await pngOf({ widthPt: widthPx, heightPt: heightPx, marks }, POINTS_PER_INCH, this.#runner);
      const id = internalId("r", this.#rasterIds.size);
      this.#rasterIds.set(raster, id);
      this.#file.write(`<defs><image id="${id}" width="${widthPx}" height="${heightPx}" xlink:href="`);
      this.#file.writeDataUrl("image/png", png.bytes);
      this.#file.write('"/></defs>');
    }
    const stretch = transformAttribute([
      widthOf(box) / widthPx,
      0,
      0,
      heightOf(box) / heightPx,
      box.minX,
      box.minY,
    ]);
    this.#file.write(`<use xlink:href="#${this.#rasterIds.get(raster)}"${stretch}/>\n`);
  }
}

/** Coordinates keep about a hundredth of a point. */
function pathData(path: Path, scale: number): string {
  return svgPathData(path, Math.min(Math.max(Math.ceil(Math.log10(scale) - 0.1) + 2, 1), 7));
}

function linkElement({ bounds, target, tooltip }: LinkArea): string {
  const fragmentOf = ({ name, pageIndex }: Destination): string =>
    name === undefined ? pageId(pageIndex) : encodeURIComponent(xmlCharacters(anchorId(name)));
  const address = typeof target === "string" ? target : `#${fragmentOf(target)}`;
  const title = tooltip ? `<title>${escaped(tooltip)}</title>` : "";
  return `<a xlink:href="${escaped(address)}">${title}<rect${boxAttributes(bounds)} fill-opacity="0"/></a>\n`;
}
