import { createHash } from "node:crypto";
import type { PDFRef } from "pdf-lib";
import type { Bounds } from "../../drawing/bounds.js";
import type { FontFile } from "../../drawing/marks.js";
import type { Raster } from "../../drawing/raster.js";
import type { BandRunner } from "../../raster/band-task.js";
import { Painting, type Picture } from "../../raster/bands.js";
import type { Archive } from "./archive.js";
import { EmbeddedFont } from "./embedded-font.js";
import { writeImage } from "./embedded-raster.js";
import type { PdfFile } from "./pdf-file.js";
import type { RasterObject, RasterObjects } from "./raster-objects.js";

/** PDF/A allows 28. A halo takes three more than the group that holds it. */
const DEEPEST_GROUP = 25;

/** The fonts, images and opacities that pages refer to by name. One dictionary serves the whole document. */
export class Resources {
  readonly ref: PDFRef;
  readonly colorSpace: string | [string, PDFRef];
  readonly #colorSpaces: { ColorSpace: { DefaultRGB: [string, PDFRef] } } | undefined;
  readonly #archive: Archive | undefined;
  readonly #file: PdfFile;
  readonly #runner: BandRunner;
  readonly #fonts = new Map<FontFile, { name: string; font: EmbeddedFont }>();
  readonly #opacities = new Map<string, { ca: number; CA: number }>();
  readonly #rasters: RasterObjects;
  readonly #rasterOperators = new Map<Raster, string>();
  readonly #groupNames = new Map<string, string>();
  readonly #externals: Record<string, PDFRef> = {};

  constructor(
    file: PdfFile,
    runner: BandRunner,
    rasters: RasterObjects,
    archive?: Archive,
    srgbProfile?: PDFRef,
  ) {
    this.#rasters = rasters;
    this.#colorSpaces = srgbProfile && { ColorSpace: { DefaultRGB: ["ICCBased", srgbProfile] } };
    this.colorSpace = this.#colorSpaces?.ColorSpace.DefaultRGB ?? "DeviceRGB";
    this.#archive = archive;
    this.#file = file;
    this.#runner = runner;
    this.ref = file.reserve();
  }

  font(fontFile: FontFile): { name: string; font: EmbeddedFont } {
    const entry = this.#fonts.get(fontFile) ?? {
      name: `F${this.#fonts.size}`,
      font: new EmbeddedFont(fontFile),
    };
    this.#fonts.set(fontFile, entry);
    return entry;
  }

  opacity(fillAlpha: number, strokeAlpha = fillAlpha): string {
    const [fill, stroke] = [Math.round(fillAlpha * 1000), Math.round(strokeAlpha * 1000)];
    this.#opacities.set(`A${fill}-${stroke}`, { ca: fill / 1000, CA: stroke / 1000 });
    return `A${fill}-${stroke}`;
  }

  /** The operators that fill the unit square with it. An icon that stands in a thousand places is stored once. */
  async raster(raster: Raster): Promise<string> {
    const draw = ({ ref, opacity }: RasterObject): string =>
      opacity < 1 ? `q /${this.opacity(opacity)} gs /${this.#name(ref)} Do Q` : `/${this.#name(ref)} Do`;
    const operators =
      this.#rasterOperators.get(raster) ?? (await this.#rasters.write(raster)).map(draw).join(" ");
    this.#rasterOperators.set(raster, operators);
    return operators;
  }

  /** Likewise. */
  async picture(picture: Picture): Promise<string> {
    return `/${this.#name(await writeImage(this.#file, new Painting(picture, this.#runner)))} Do`;
  }

  noteDepth(depth: number): void {
    if (depth > DEEPEST_GROUP) this.#archive?.breach(`drawings may be nested ${DEEPEST_GROUP} deep at most`);
  }

  /**
   * Content that is blended with the page as one. That of a translucent icon is the same in a thousand places.
   * If it uses only stencils, name them: poppler reads a group's resources anew for each group.
   */
  transparencyGroup(
    content: Uint8Array,
    { minX, minY, maxX, maxY }: Bounds,
    stencils?: ReadonlySet<string>,
  ): string {
    const used = stencils && {
      ...this.#colorSpaces,
      XObject: Object.fromEntries([...stencils].map((name) => [name, this.#externals[name]!])),
    };
    const entries = {
      Type: "XObject",
      Subtype: "Form",
      BBox: [minX, minY, maxX, maxY],
      Resources: used ?? this.ref,
    };
    const key = createHash("sha256").update(content).digest("base64");
    const name =
      this.#groupNames.get(key) ??
      this.#name(this.#file.addStream(content, { ...entries, Group: { S: "Transparency" } }));
    this.#groupNames.set(key, name);
    return name;
  }

  /** Content that uses no resources, and takes its colours and its pen from where it is drawn. */
  stencil(content: Uint8Array, { minX, minY, maxX, maxY }: Bounds): string {
    const entries = { Type: "XObject", Subtype: "Form", BBox: [minX, minY, maxX, maxY], Resources: {} };
    return this.#name(this.#file.addStream(content, entries));
  }

  write(): void {
    const fonts = [...this.#fonts.values()].map(
      ({ name, font }) => [name, font.write(this.#file, this.#archive)] as const,
    );
    this.#file.addDictionary(
      {
        ...this.#colorSpaces,
        Font: Object.fromEntries(fonts),
        ExtGState: Object.fromEntries(this.#opacities),
        XObject: this.#externals,
      },
      this.ref,
    );
  }

  #name(ref: PDFRef): string {
    this.#externals[`X${ref.objectNumber}`] = ref;
    return `X${ref.objectNumber}`;
  }
}
