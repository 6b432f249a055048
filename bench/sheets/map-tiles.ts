// Distinct tiles that look and compress like a street map: land use, buildings, cased roads and names.
import { existsSync, mkdirSync, readFileSync, renameSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { renderAsync } from "@resvg/resvg-js";
import sharp from "sharp";
import { textOutline } from "../../src/drawing/font-face.js";
import { loadHarfBuzz } from "../../src/drawing/fonts/harfbuzz.js";
import { BLACK } from "../../src/drawing/marks.js";
import { svgPathData } from "../../src/drawing/path.js";
import { textMarks, Typesetter } from "../../src/drawing/typesetter.js";
import { packageFile } from "../../src/package-root.js";
import { Warnings } from "../../src/warnings.js";
import { seededRandom } from "../seeded-random.js";

export const TILE_SIDE_PX = 256;

const CACHE = packageFile("node_modules/.cache/bench-tiles");
const SIZE = `width="${TILE_SIDE_PX}" height="${TILE_SIDE_PX}"`;
const ZONE_FILLS = ["#e41a1c", "#377eb8", "#984ea3", "#ff7f00"];
const LAND_USES = ["#c8facc", "#add19e", "#e0dfdf", "#ebdbe8", "#aad3df", "#ffffe5"];
const ROAD_FILLS = ["#ffffff", "#ffffff", "#f7fabf", "#fcd6a4"];
const SYLLABLES = ["al", "ber", "cor", "den", "el", "ford", "gar", "ham", "ing", "ley", "mor", "ton"];

await loadHarfBuzz();
const typesetter = new Typesetter({ family: "DejaVu Sans", sizePt: 10 }, "bench", new Warnings());

/** `streets` is a base map. `zones` and `glass` are one overlay, on white and on nothing. */
export type TileSet = "streets" | "zones" | "glass";

function diceFor(seed: number) {
  const random = seededRandom(seed);
  const pick = (options: readonly string[]): string => options[Math.floor(random() * options.length)]!;
  const spot = (): string => `${(random() * 320 - 32).toFixed(1)} ${(random() * 320 - 32).toFixed(1)}`;
  const some = (count: number, make: () => string): string => Array.from({ length: count }, make).join("");
  return { random, pick, spot, some };
}

function streets(seed: number): string {
  const { random, pick, spot, some } = diceFor(seed);
  const gridDeg = random() * 90;
  const landUse = some(
    6,
    () => `<path d="M${spot()}L${spot()}L${spot()}L${spot()}Z" fill="${pick(LAND_USES)}"/>`,
  );
  const buildings = some(
    90,
    () =>
      `<rect width="${5 + random() * 16}" height="${5 + random() * 12}" fill="#d9d0c9" stroke="#b9a99c" stroke-width="0.7" transform="translate(${spot()}) rotate(${gridDeg})"/>`,
  );
  const roads = some(9, () => {
    const [course, width] = [`M${spot()}Q${spot()} ${spot()}`, 2 + random() * 5];
    const line = (color: string, strokeWidth: number): string =>
      `<path d="${course}" fill="none" stroke="${color}" stroke-width="${strokeWidth}"/>`;
    return line("#a8a8a8", width + 1.6) + line(pick(ROAD_FILLS), width);
  });
  const names = some(6, () => {
    const [run] = textMarks(typesetter.shape(`${some(3, () => pick(SYLLABLES))} Street`), 0, 0, BLACK);
    const outline = svgPathData(textOutline(run!));
    return `<path d="${outline}" fill="#222" stroke="#fff" stroke-width="2" paint-order="stroke" transform="translate(${spot()}) rotate(${random() * 120 - 60})"/>`;
  });
  return `<rect ${SIZE} fill="#f2efe9"/>${landUse}${buildings}${roads}${names}`;
}

function zones(seed: number): string {
  const { pick, spot, some } = diceFor(seed);
  const look = (): string =>
    `fill="${pick(ZONE_FILLS)}" fill-opacity="0.6" stroke="#7a2048" stroke-width="1.5"`;
  return some(3, () => `<path d="M${spot()}Q${spot()} ${spot()}Q${spot()} ${spot()}Z" ${look()}/>`);
}

const DRAWERS: Record<TileSet, (seed: number) => string> = {
  streets,
  zones: (seed) => `<rect ${SIZE} fill="#fff"/>${zones(seed)}`,
  glass: zones,
};

/** Every other opaque tile has a palette, as OpenStreetMap's do; the rest are RGB, as a WMS cache's usually are. */
export async function mapTile(set: TileSet, column: number, row: number): Promise<Buffer> {
  const file = join(CACHE, `${set}-${column}-${row}.png`);
  if (existsSync(file)) return readFileSync(file);
  const svg = `<svg xmlns="http://www.w3.org/2000/svg" ${SIZE}>${DRAWERS[set](column * 65537 + row)}</svg>`;
  const image = await renderAsync(svg, { font: { loadSystemFonts: false } });
  const raw = { width: TILE_SIDE_PX, height: TILE_SIDE_PX, channels: 4 } as const;
  const png =
    set === "glass"
      ? image.asPng()
      : await sharp(image.pixels, { raw })
          .removeAlpha()
          .png(
            (column + row) % 2 === 0 ? { palette: true, effort: 1, dither: 0 } : { adaptiveFiltering: true },
          )
          .toBuffer();
  mkdirSync(CACHE, { recursive: true });
  writeFileSync(`${file}.part`, png);
  renameSync(`${file}.part`, file);
  return png;
}
