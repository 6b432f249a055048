// An A0 sheet at 300 dpi, rotated 15°, one tile pixel to one output pixel, from a loopback tile server to PNG.
import { once } from "node:events";
import { mkdtempSync, rmSync, statSync, writeFileSync } from "node:fs";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { tmpdir } from "node:os";
import { join } from "node:path";
import sharp from "sharp";
import { packageFile } from "../src/package-root.js";
import { mapTile, TILE_SIDE_PX } from "./map-tiles.js";
import { isInstalled, measureProcess, median, type Usage } from "./measure.js";

const [WIDTH_PT, HEIGHT_PT, DPI] = [3370, 2384, 300];
const [WIDTH_PX, HEIGHT_PX] = [14042, 9934];
const ROTATION_DEG = 15;
const [COS, SIN] = [Math.cos((ROTATION_DEG * Math.PI) / 180), Math.sin((ROTATION_DEG * Math.PI) / 180)];
/** The tile set is a square of this many tiles a side, at one unit to the pixel, centred on the origin. */
const LEVEL = 6;
const TILES_A_SIDE = 2 ** LEVEL;
const HALF_SIDE = (TILES_A_SIDE * TILE_SIDE_PX) / 2;
const ROUNDS = 3;

const LEAST_SPEED_RATIO = 4;
const MOST_PEAK_MIB = 600;
/** In levels of 255: no more than rounding explains. */
const MOST_MEAN_DIFFERENCE = 0.5;

interface Contender {
  readonly name: string;
  readonly output: string;
  readonly command: readonly [string, ...string[]];
}

function truescale(folder: string, tileUrl: string): Contender {
  const [config, spec, output] = ["config.yaml", "request.json", "truescale.png"].map((name) =>
    join(folder, name),
  ) as [string, string, string];
  writeFileSync(
    config,
    `templates:
      A0: !template
        mapExport: true
        attributes: { map: !map { width: ${WIDTH_PT}, height: ${HEIGHT_PT}, maxDpi: ${DPI} } }
        processors: [!createMap {}]`,
  );
  const layer = {
    type: "osm",
    baseURL: tileUrl,
    failOnError: true,
    resampling: "bilinear",
    maxExtent: [-HALF_SIDE, -HALF_SIDE, HALF_SIDE, HALF_SIDE],
    resolutions: Array.from({ length: LEVEL + 1 }, (_, level) => 2 ** (LEVEL - level)),
  };
  const bbox = [-WIDTH_PX / 2, -HEIGHT_PX / 2, WIDTH_PX / 2, HEIGHT_PX / 2];
  writeFileSync(
    spec,
    JSON.stringify({
      layout: "A0",
      attributes: { map: { bbox, dpi: DPI, rotation: ROTATION_DEG, layers: [layer] } },
    }),
  );
  const command = [
    process.execPath,
    packageFile("dist/cli/main.js"),
    "print",
    "--config",
    config,
    "--spec",
    spec,
    "--output",
    output,
  ] as const;
  return { name: "truescale", output, command };
}

/** gdalwarp cannot turn its output, so a VRT turns the source. */
function gdal(folder: string, tileUrl: string): Contender {
  const [tiles, turned, output] = ["tiles.xml", "turned.vrt", "gdal.png"].map((name) =>
    join(folder, name),
  ) as [string, string, string];
  writeFileSync(
    tiles,
    `<GDAL_WMS>
      <Service name="TMS"><ServerUrl>${tileUrl}/\${z}/\${x}/\${y}.png</ServerUrl></Service>
      <DataWindow>
        <UpperLeftX>${-HALF_SIDE}</UpperLeftX><UpperLeftY>${HALF_SIDE}</UpperLeftY>
        <LowerRightX>${HALF_SIDE}</LowerRightX><LowerRightY>${-HALF_SIDE}</LowerRightY>
        <TileLevel>${LEVEL}</TileLevel><TileCountX>1</TileCountX><TileCountY>1</TileCountY><YOrigin>top</YOrigin>
      </DataWindow>
      <BlockSizeX>${TILE_SIDE_PX}</BlockSizeX><BlockSizeY>${TILE_SIDE_PX}</BlockSizeY>
      <BandsCount>3</BandsCount><MaxConnections>10</MaxConnections>
    </GDAL_WMS>`,
  );
  const geoTransform = [-HALF_SIDE * (COS - SIN), COS, -SIN, HALF_SIDE * (SIN + COS), -SIN, -COS];
  const band = (number: number): string =>
    `<VRTRasterBand dataType="Byte" band="${number}"><SimpleSource><SourceFilename>${tiles}</SourceFilename><SourceBand>${number}</SourceBand></SimpleSource></VRTRasterBand>`;
  writeFileSync(
    turned,
    `<VRTDataset rasterXSize="${2 * HALF_SIDE}" rasterYSize="${2 * HALF_SIDE}"><GeoTransform>${geoTransform.join(",")}</GeoTransform>${[1, 2, 3].map(band).join("")}</VRTDataset>`,
  );
  const window = `-te ${-WIDTH_PX / 2} ${-HEIGHT_PX / 2} ${WIDTH_PX / 2} ${HEIGHT_PX / 2} -ts ${WIDTH_PX} ${HEIGHT_PX}`;
  // Without XSCALE and YSCALE, GDAL takes a rotation for a shrink and uses a wider, slower, blurrier filter.
  const warp = `gdalwarp -q -r bilinear -multi -wo NUM_THREADS=ALL_CPUS -wo XSCALE=1 -wo YSCALE=1 ${window} "$1" "$2.tif"`;
  // By way of a GeoTIFF, which takes GDAL a third less time than warping straight to PNG.
  const script = `${warp} && gdal_translate -q -of PNG -co ZLEVEL=1 "$2.tif" "$2" && rm "$2.tif"`;
  return { name: "GDAL", output, command: ["sh", "-c", script, "sh", turned, output] };
}

async function meanDifference(first: string, second: string): Promise<number> {
  const [a, b] = await Promise.all(
    [first, second].map((file) => sharp(file, { limitInputPixels: false }).removeAlpha().raw().toBuffer()),
  );
  if (a!.length !== WIDTH_PX * HEIGHT_PX * 3 || b!.length !== a!.length) return Infinity;
  let sum = 0;
  for (let index = 0; index < a!.length; index++) sum += Math.abs(a![index]! - b![index]!);
  return sum / a!.length;
}

/** Returns whether every target was met. */
export async function benchA0Sheet(): Promise<boolean> {
  if (!isInstalled("time") || !isInstalled("gdalwarp")) {
    console.log("The A0 benchmark needs GNU time and GDAL: apt-get install time gdal-bin");
    return false;
  }
  console.log("Preparing tiles, which takes a minute the first time");
  const tiles = new Map<string, Buffer>();
  const cache = packageFile("node_modules/.cache/bench-tiles");
  for (let row = 0; row < TILES_A_SIDE; row++) {
    const made = await Promise.all(
      Array.from({ length: TILES_A_SIDE }, (_, column) => mapTile(column, row, cache)),
    );
    made.forEach((png, column) => tiles.set(`/${LEVEL}/${column}/${row}.png`, png));
  }

  let requests: string[] = [];
  const server = createServer(({ url = "" }, response) => {
    requests.push(url);
    response.writeHead(tiles.has(url) ? 200 : 404, { "Content-Type": "image/png" }).end(tiles.get(url));
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  const tileUrl = `http://127.0.0.1:${(server.address() as AddressInfo).port}`;
  const folder = mkdtempSync(join(tmpdir(), "truescale-bench-"));
  try {
    const contenders = [truescale(folder, tileUrl), gdal(folder, tileUrl)] as const;
    const runs = contenders.map(() => ({ usages: [] as Usage[], tileCount: 0 }));
    for (let round = 0; round < ROUNDS; round++) {
      for (const [
        index,
        {
          command: [program, ...args],
          output,
        },
      ] of contenders.entries()) {
        rmSync(output, { force: true });
        requests = [];
        runs[index]!.usages.push(await measureProcess(program, args));
        runs[index]!.tileCount = requests.length;
      }
    }

    const [ours, theirs] = runs.map(({ usages, tileCount }, index) => ({
      "wall s": median(usages.map(({ wallSeconds }) => wallSeconds)),
      "CPU s": Number(median(usages.map(({ cpuSeconds }) => cpuSeconds)).toFixed(2)),
      "peak MiB": Math.round(Math.max(...usages.map(({ peakMiB }) => peakMiB))),
      "file MB": Math.round(statSync(contenders[index]!.output).size / 1e6),
      tiles: tileCount,
    }));
    console.log(
      `\nA0 to PNG, ${WIDTH_PX} × ${HEIGHT_PX} px, rotated ${ROTATION_DEG}°: median time and highest peak of ${ROUNDS} runs`,
    );
    console.table({ [contenders[0].name]: ours, [contenders[1].name]: theirs });

    const ratio = theirs!["wall s"] / ours!["wall s"];
    const difference = await meanDifference(contenders[0].output, contenders[1].output);
    const checks = [
      [
        ratio >= LEAST_SPEED_RATIO,
        `${ratio.toFixed(1)} times as fast as GDAL (target: ${LEAST_SPEED_RATIO})`,
      ],
      [
        ours!["peak MiB"] < MOST_PEAK_MIB,
        `${ours!["peak MiB"]} MiB at the peak (target: under ${MOST_PEAK_MIB})`,
      ],
      [
        difference < MOST_MEAN_DIFFERENCE,
        `the pictures differ by ${difference.toFixed(3)} of 255 on average (limit: ${MOST_MEAN_DIFFERENCE})`,
      ],
    ] as const;
    for (const [isMet, text] of checks) console.log(`${isMet ? "met   " : "MISSED"} ${text}`);
    return checks.every(([isMet]) => isMet);
  } finally {
    server.close();
    rmSync(folder, { recursive: true, force: true });
  }
}
