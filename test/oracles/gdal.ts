// Makes fixtures/geotiff/: one picture as GDAL writes it in many ways, and where PROJ puts the files that spell
// out their coordinate system. Needs Debian's gdal-bin and proj-bin.
import { execFileSync } from "node:child_process";
import { mkdirSync, mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { alphaAt, colorAt, greyAt, HEIGHT, WIDTH } from "../support/geotiffs.js";
import { paintImage } from "../support/pictures.js";
import { ask, saveFixture } from "./oracle.js";

const folder = fileURLToPath(new URL("../fixtures/geotiff/", import.meta.url));
const scratch = mkdtempSync(join(tmpdir(), "gdal"));
mkdirSync(folder, { recursive: true });
const [color, grey, indexed, noise] = ["color", "grey", "indexed", "noise"].map((name) =>
  join(scratch, `${name}.png`),
);
await paintImage(WIDTH, HEIGHT, (x, y) => [...colorAt(x, y), alphaAt(x, y)]).toFile(color);
await paintImage(WIDTH, HEIGHT, (x, y) => [greyAt(x, y), x > y ? 1 : 0, (x + y) % 16]).toFile(grey);
await paintImage(WIDTH, HEIGHT, (x, y) => [x < 20 ? 200 : 0, y < 10 ? 100 : 0, 50])
  .png({ palette: true })
  .toFile(indexed);
await paintImage(100, 100, (x, y) => [(x * x * 7 + y * y * y + x * y) % 251, 0, 0]).toFile(noise);

function translate(
  name: string,
  source: string,
  options: string,
  srs = "EPSG:3857",
  corners = `0 100 ${WIDTH} ${100 - HEIGHT}`,
) {
  const words =
    `-q --config GDAL_PAM_ENABLED NO --config GDAL_TIFF_INTERNAL_MASK YES -a_ullr ${corners} ${options}`
      .split(" ")
      .filter(Boolean);
  const args = words.flatMap((word) =>
    word.includes("=") && !word.startsWith("AREA") ? ["-co", word] : [word],
  );
  execFileSync("gdal_translate", [...args, "-a_srs", srs, source, join(folder, `${name}.tif`)]);
}

const [RGB, TILED, GREY] = [
  "-b 1 -b 2 -b 3",
  "TILED=YES BLOCKXSIZE=16 BLOCKYSIZE=16",
  "-b 1 -colorinterp gray",
];
const PACKED = "COMPRESS=DEFLATE";
for (const [name, options] of Object.entries({
  "rgb-strips": `${RGB} BLOCKYSIZE=7`,
  "rgb-lzw": `${RGB} ${TILED} COMPRESS=LZW PREDICTOR=2`,
  "rgb-packbits-planar": `${RGB} BLOCKYSIZE=7 COMPRESS=PACKBITS INTERLEAVE=BAND`,
  "rgb-zstd-bigtiff": `${RGB} ${TILED} COMPRESS=ZSTD PREDICTOR=2 BIGTIFF=YES`,
  "rgb-webp": `${RGB} ${TILED} COMPRESS=WEBP WEBP_LOSSLESS=YES`,
  "rgb-point": `${RGB} ${PACKED} PREDICTOR=2 -mo AREA_OR_POINT=Point`,
  "rgb-scene": `${RGB} ${PACKED} PREDICTOR=2 PHOTOMETRIC=MINISBLACK`,
  "lossy-rgb": `${RGB} BLOCKYSIZE=16 COMPRESS=JPEG JPEG_QUALITY=98`,
  "lossy-ycbcr": `${RGB} BLOCKYSIZE=16 COMPRESS=JPEG JPEG_QUALITY=98 PHOTOMETRIC=YCBCR`,
  "lossy-planar": `${RGB} BLOCKYSIZE=16 COMPRESS=JPEG JPEG_QUALITY=98 INTERLEAVE=BAND`,
  "alpha-planar": `${TILED} ${PACKED} PREDICTOR=2 INTERLEAVE=BAND`,
  "alpha-jpeg": "BLOCKYSIZE=16 COMPRESS=JPEG JPEG_QUALITY=100",
  "alpha-mask": `${RGB} -mask 4 ${TILED} ${PACKED} PREDICTOR=2`,
  "alpha-mask-strips": `${RGB} -mask 4 BLOCKYSIZE=7 ${PACKED} PREDICTOR=2`,
  cmyk: `-scale_4 0 255 0 51 PHOTOMETRIC=CMYK ${PACKED} PREDICTOR=2`,
  premultiplied: `-scale_1 0 255 0 85 -scale_2 0 255 0 85 -scale_3 0 255 0 85 -scale_4 0 255 0 85 ALPHA=PREMULTIPLIED ${PACKED}`,
  "refused-lerc": `${GREY} COMPRESS=LERC`,
}))
  translate(name, color, options);
for (const [name, options] of Object.entries({
  "grey-8": `${GREY} ${PACKED}`,
  "grey-uint16-big-endian": `${GREY} -ot UInt16 -scale 0 255 1000 9000 ${TILED} COMPRESS=LZW PREDICTOR=2 ENDIANNESS=BIG`,
  "grey-uint12": `${GREY} -ot UInt16 -scale 0 255 100 4000 NBITS=12 ${PACKED}`,
  "grey-int16": `${GREY} -ot Int16 -scale 0 255 -400 8000 BLOCKYSIZE=7 ${PACKED} PREDICTOR=2`,
  "grey-float32": `${GREY} -ot Float32 -scale 0 255 -1 1 ${TILED} ${PACKED} PREDICTOR=3`,
  "grey-float64": `${GREY} -ot Float64 -scale 0 255 5 6 ${PACKED} PREDICTOR=2`,
  "nodata-float32": `${GREY} -ot Float32 -scale 0 255 0.1 25.6 -a_nodata 0.1 ${PACKED}`,
  "white-is-zero": `-b 2 NBITS=1 PHOTOMETRIC=MINISWHITE`,
  sparse: `-b 2 -colorinterp gray -a_nodata 0 ${TILED} ${PACKED} SPARSE_OK=YES`,
}))
  translate(name, grey, options);
translate("palette", indexed, `${PACKED} NBITS=2`);
translate("long-lzw", noise, `${GREY} COMPRESS=LZW BLOCKYSIZE=100`, "EPSG:3857", "0 100 100 0");

const BESSEL = "+ellps=bessel +towgs84=598.1,73.7,418.2,0.202,0.045,-2.455,6.7";
const SYSTEMS: [string, string, number, number][] = [
  ["tmerc", `+proj=tmerc +lat_0=1 +lon_0=10 +k=0.9999 +x_0=3500000 +y_0=-20 ${BESSEL}`, 11, 50],
  ["utm-south", "+proj=utm +zone=33 +south +ellps=intl +towgs84=-87,-98,-121", 16, -20],
  [
    "lcc-feet",
    "+proj=lcc +lat_0=40 +lon_0=-74 +lat_1=41 +lat_2=43 +x_0=300000 +y_0=1000 +datum=NAD83 +units=us-ft",
    -73,
    42,
  ],
  ["lcc-1sp", "+proj=lcc +lat_0=46 +lat_1=46 +lon_0=2 +k_0=0.9998 +x_0=600000 +datum=WGS84", 4, 48],
  ["aea", "+proj=aea +lat_0=23 +lon_0=-95 +lat_1=29 +lat_2=45 +x_0=10 +y_0=500 +datum=WGS84", -110, 40],
  ["laea", "+proj=laea +lat_0=50 +lon_0=12 +x_0=4000000 +y_0=3000000 +datum=WGS84", 20, 60],
  ["polar", "+proj=stere +lat_0=-90 +lat_ts=-72 +lon_0=30 +datum=WGS84", 100, -75],
  ["sterea", `+proj=sterea +lat_0=52 +lon_0=5 +k=0.9999 +x_0=155000 +y_0=463000 ${BESSEL}`, 6, 53],
  ["merc", "+proj=merc +lat_ts=30 +lon_0=100 +datum=WGS84", 120, 35],
  ["somerc", `+proj=somerc +lat_0=46.9 +lon_0=7.4 +x_0=600000 +y_0=200000 ${BESSEL}`, 9, 47],
  [
    "omerc",
    "+proj=omerc +lat_0=4 +lonc=115 +alpha=53 +gamma=52 +k=0.9998 +x_0=590000 +y_0=440000 +datum=WGS84",
    116,
    5,
  ],
  [
    "hotine",
    "+proj=omerc +no_uoff +lat_0=4 +lonc=102 +alpha=323 +gamma=322 +k=0.9998 +x_0=800000 +datum=WGS84",
    103,
    3,
  ],
  ["named-datum", "+proj=tmerc +lon_0=23 +x_0=400000 +datum=GGRS87", 22, 38],
  ["degrees", `+proj=longlat ${BESSEL}`, 11, 50],
  ["sinu", "+proj=sinu +R=6371007.181", 30, 45],
];
const rows = SYSTEMS.map(([name, definition, ...lonLat]) => {
  const [[x, y]] = ask(`cs2cs -f %.9f +proj=longlat +datum=WGS84 +to ${definition}`, [lonLat]);
  const half = name === "degrees" ? 0.0001 : 10;
  translate(
    `keys-${name}`,
    grey,
    `${GREY} -scale 0 255 0 0 -outsize 2 2`,
    definition,
    `${x - half} ${y + half} ${x + half} ${y - half}`,
  );
  return { name, lonLat };
});
translate("keys-loose-datum", grey, `${GREY} -outsize 2 2`, "+proj=merc +ellps=bessel");
saveFixture("geotiff/keys", "The centre of each file, by PROJ cs2cs", rows);
rmSync(scratch, { recursive: true });
