// Whether two prints show the same, and which is sharper.
import { execFileSync } from "node:child_process";
import sharp, { type Sharp } from "sharp";

/** A square from the middle of an A4 sheet at 300 dpi, which is on an A0 sheet too. */
const PATCH = { left: 1000, top: 500, width: 1500, height: 1500 };
/** Viewers and peers place an image up to a pixel or two apart, so pictures are compared at an eighth of their size. */
const REDUCTION = 8;

export interface Likeness {
  /** The mean, in levels of 255. */
  readonly difference: number;
  /** Our contrast from pixel to pixel, as a multiple of the peer's. */
  readonly sharpness: number;
}

function patchOf(file: string, page: number): Sharp {
  if (file.endsWith(".png")) return sharp(file, { limitInputPixels: false }).extract(PATCH).removeAlpha();
  const { left, top, width, height } = PATCH;
  const options = `-r 300 -f ${page} -l ${page} -x ${left} -y ${top} -W ${width} -H ${height} -png -singlefile`;
  return sharp(execFileSync("pdftocairo", [...options.split(" "), file, "-"], { maxBuffer: 2 ** 26 }));
}

const rootMeanSquareStep = (grey: Buffer): number =>
  Math.sqrt(
    grey.reduce((sum, value, index) => sum + (value - (grey[index - 1] ?? value)) ** 2, 0) / grey.length,
  );

export async function likenessOf(ours: string, theirs: string, page: number): Promise<Likeness> {
  const patches = await Promise.all([ours, theirs].map((file) => patchOf(file, page).png().toBuffer()));
  const [small, grey] = await Promise.all([
    Promise.all(
      patches.map((png) =>
        sharp(png)
          .resize(Math.round(PATCH.width / REDUCTION))
          .raw()
          .toBuffer(),
      ),
    ),
    Promise.all(patches.map((png) => sharp(png).greyscale().raw().toBuffer())),
  ]);
  return {
    difference:
      small[0]!.reduce((sum, value, index) => sum + Math.abs(value - small[1]![index]!), 0) /
      small[0]!.length,
    sharpness: rootMeanSquareStep(grey[0]!) / rootMeanSquareStep(grey[1]!),
  };
}
