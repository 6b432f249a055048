// GDAL as the reader of what we write. It comes from Debian's gdal-bin.
import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";

/** PDFs are read at two pixels to the point, so that a page is a whole number of them. */
const env = { ...process.env, GDAL_PDF_DPI: "144", PROJ_NETWORK: "OFF" };

export function gdal(program: string, args: string[], input?: string) {
  return execFileSync(program, args, { env, input, encoding: "utf8", stdio: "pipe" });
}

export const gdalInfo = (path: string) => JSON.parse(gdal("gdalinfo", ["-json", path]));

/** Where GDAL puts longitudes and latitudes of WGS 84 in a file's pixels. */
export function pixelsOf(path: string, lonLats: number[][]) {
  const input = lonLats.map((point) => `${point.join(" ")}\n`).join("");
  const lines = gdal("gdaltransform", ["-i", "-t_srs", "EPSG:4326", "-output_xy", path], input);
  return lines
    .trim()
    .split("\n")
    .map((line) => line.split(" ").map(Number));
}

/** The green of each pixel as GDAL reads it, and how opaque it is. */
export function inkOf(path: string) {
  const raw = `${path}.raw`;
  // ENVI cannot hold every georeference, and only the pixels are wanted.
  const placeholder = "-a_srs EPSG:3857 -a_ullr 0 1 1 0".split(" ");
  gdal("gdal_translate", ["-q", ...placeholder, "-of", "ENVI", "-co", "INTERLEAVE=BSQ", path, raw]);
  const header = readFileSync(`${path}.hdr`, "utf8");
  const [width, height, bands] = ["samples", "lines", "bands"].map((name) =>
    Number(new RegExp(`${name}\\s*= (\\d+)`).exec(header)![1]),
  );
  const bytes = readFileSync(raw);
  const at = (band: number, x: number, y: number) => bytes[(band * height + y) * width + x];
  const ink = (x: number, y: number) => (255 - at(1, x, y)) * (bands === 4 ? at(3, x, y) / 255 : 1);
  return { width, height, ink };
}

/** How far each place is from the centre of the dot around it, in pixels. NaN where there is no dot. */
export function missesOf({ width, height, ink }: ReturnType<typeof inkOf>, places: number[][]) {
  return places.map(([placeX, placeY]) => {
    let [sum, sumX, sumY] = [0, 0, 0];
    for (let y = Math.max(Math.round(placeY) - 16, 0); y < Math.min(placeY + 16, height); y++) {
      for (let x = Math.max(Math.round(placeX) - 16, 0); x < Math.min(placeX + 16, width); x++) {
        const weight = ink(x, y) > 12 ? ink(x, y) : 0;
        [sum, sumX, sumY] = [sum + weight, sumX + weight * (x + 0.5), sumY + weight * (y + 0.5)];
      }
    }
    return Math.hypot(sumX / sum - placeX, sumY / sum - placeY);
  });
}
