import { createHash } from "node:crypto";
import { heightOf, shifted, widthOf } from "../../drawing/bounds.js";
import { placed, type Drawing } from "../../drawing/marks.js";
import { translation } from "../../drawing/matrix.js";
import type { BandRunner } from "../../raster/band-task.js";
import { remembered } from "../../remembered.js";
import { pngOf } from "../picture-bytes.js";
import type { Printout } from "../printout.js";
import { piecesOf, type PicturePiece } from "./layout/pieces.js";
import { plainText } from "./text.js";
import type { ZipFile } from "../zip/zip-file.js";

/** Vectors become pixels here, and would look coarse at a map's usual 72 dpi. Icons and barcodes need most. */
const LEAST_DPI = 150;
const LEAST_SMALL_DPI = 300;
const SMALL_AREA_PT2 = 200 * 200;

/** The pictures of a document as PNG files. One that is shown many times is kept once. */
export class Pictures {
  readonly #nameByElement = new Map<PicturePiece["element"], string>();
  readonly #nameByDigest = new Map<string, string>();

  /** They go into the archive first and one by one, so that none waits in memory for the text to end. */
  static async write(
    { pages, dpi, warnings }: Printout,
    runner: BandRunner,
    zip: ZipFile,
    folder: string,
  ): Promise<Pictures> {
    const pictures = new Pictures();
    const painted = new Map<object, Map<string, string>>();
    for (const page of pages) {
      for (const piece of piecesOf(page)) {
        if (piece.kind !== "picture") continue;
        const { element, window } = piece;
        if (element.kind === "text")
          warnings.add(piece.place, "text that is upside down becomes a picture in this format");
        const source = element.kind === "image" ? element.picture : undefined;
        const views = remembered(painted, source?.drawing ?? element, () => new Map<string, string>());
        const view = JSON.stringify([
          widthOf(window),
          heightOf(window),
          source && shifted(source.bounds, -window.minX, -window.minY),
        ]);
        if (!views.has(view)) {
          const leastDpi = widthOf(window) * heightOf(window) <= SMALL_AREA_PT2 ? LEAST_SMALL_DPI : LEAST_DPI;
          const { bytes } = await pngOf(drawingOf(piece), Math.max(dpi, leastDpi), runner);
          views.set(view, pictures.#keep(bytes, zip, folder));
        }
        pictures.#nameByElement.set(element, views.get(view)!);
      }
    }
    return pictures;
  }

  get fileNames(): string[] {
    return [...this.#nameByDigest.values()];
  }

  fileNameOf({ element }: PicturePiece): string {
    return this.#nameByElement.get(element)!;
  }

  #keep(png: Uint8Array, zip: ZipFile, folder: string): string {
    return remembered(this.#nameByDigest, createHash("sha256").update(png).digest("hex"), () => {
      const name = `image${this.#nameByDigest.size + 1}.png`;
      zip.addUncompressed(`${folder}/${name}`, png);
      return name;
    });
  }
}

/** For those who cannot see the picture. */
export function descriptionOf({ element, link }: PicturePiece): string | undefined {
  return element.kind === "text" ? plainText(element) : link?.tooltip;
}

function drawingOf({ element, window }: PicturePiece): Drawing {
  const marks =
    element.kind === "text" ? element.marks() : [placed(element.picture!.drawing, element.picture!.bounds)];
  return {
    widthPt: widthOf(window),
    heightPt: heightOf(window),
    marks: [{ kind: "group", transform: translation(-window.minX, -window.minY), marks }],
  };
}
