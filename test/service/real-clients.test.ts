// Published clients, unchanged, drive a `truescale serve` process. The tests look at what comes out.
import { mkdtempSync, rmSync } from "node:fs";
import { createRequire } from "node:module";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { build } from "esbuild";
import { Window } from "happy-dom";
import { beforeAll, expect, test, vi } from "vitest";
import { launch, originOf } from "../jobs/service.js";
import { folderWith } from "../support/apps.js";
import { paintImage, readPng, solidPng } from "../support/pictures.js";
import { mapServer } from "../support/servers.js";
import { documentOf } from "../support/service.js";

let clients;

beforeAll(async () => {
  const folder = mkdtempSync(join(tmpdir(), "truescale-clients-"));
  const outfile = join(folder, "clients.cjs");
  await build({ entryPoints: ["test/support/map-clients.js"], bundle: true, format: "cjs", outfile });
  // A page for OpenLayers to live in. Requests go through Node's own fetch.
  const page = new Window();
  for (const name of "window document HTMLElement ShadowRoot ResizeObserver Image".split(" "))
    vi.stubGlobal(name, page[name]);
  vi.stubGlobal("getComputedStyle", page.getComputedStyle.bind(page));
  vi.stubGlobal("requestAnimationFrame", () => 0);
  // It has no canvas, on which OpenLayers would paint the symbols that only a screen needs.
  for (const name of ["CanvasPattern", "CanvasGradient"]) vi.stubGlobal(name, class {});
  vi.stubGlobal("createImageBitmap", async (canvas) => canvas);
  page.HTMLCanvasElement.prototype.getContext = function () {
    return new Proxy({ canvas: this }, { get: (context, name) => context[name] ?? (() => undefined) });
  };
  clients = createRequire(import.meta.url)(outfile);
  return () => rmSync(folder, { recursive: true });
});

const CONFIG = `
templates:
  plan:
    mapExport: true
    attributes:
      map: !map { width: 300, height: 200, maxDpi: 72, zoomLevels: !zoomLevels { scales: [5000, 10000] } }
      legend: !legend {}
    processors: [!createMap {}]`;
const CENTRE = [828000, 5934000];
/** 100 m at 1:5000, in points. */
const OFFSET_PX = ((100 / 5000) * 72) / 0.0254;
const [GREEN, BLUE] = [
  [0, 128, 0, 255],
  [0, 0, 255, 255],
];

/** A green base map, a WMS that covers the top of the print in blue, a red dot 100 m east of the centre, a road as far west, and a name. */
async function scene(base: "osm" | "xyz" | "wmts" | "wms", rotation = 0) {
  const {
    Feature,
    ImageWMS,
    layer,
    LineString,
    Map,
    OSM,
    Point,
    style,
    TileWMS,
    Vector,
    View,
    WMTS,
    WmtsGrid,
    XYZ,
  } = clients;
  const tiles = await mapServer(async ({ searchParams: query, pathname }) => {
    if (pathname === "/slow") return;
    const [width, height] = ["WIDTH", "HEIGHT"].map((name) => Number(query.get(name) ?? 256));
    if (query.get("LAYERS") !== "water") return solidPng(width, height, GREEN);
    return paintImage(width, height, (_, y) => (y < height / 10 ? BLUE : [0, 0, 0, 0]))
      .png()
      .toBuffer();
  });
  const half = 20037508.342789244;
  const levels = Array.from({ length: 18 }, (_, level) => level);
  const sources = {
    osm: () => new OSM({ url: `${tiles.url}/{z}/{x}/{y}.png` }),
    xyz: () => new XYZ({ url: `${tiles.url}/{z}/{x}/{y}.png` }),
    wms: () => new TileWMS({ url: tiles.url, params: { LAYERS: "land" } }),
    wmts: () =>
      new WMTS({
        url: tiles.url,
        layer: "land",
        style: "default",
        matrixSet: "world",
        format: "image/png",
        projection: "EPSG:3857",
        tileGrid: new WmtsGrid({
          extent: [-half, -half, half, half],
          resolutions: levels.map((level) => half / 128 / 2 ** level),
          matrixIds: levels.map(String),
        }),
      }),
  };
  const dot = new Feature(new Point([CENTRE[0] + 100, CENTRE[1]]));
  const red = new style.Style({
    image: new style.Circle({ radius: 6, fill: new style.Fill({ color: "#ff0000" }) }),
  });
  const road = new Feature(new LineString([-50, 50].map((offset) => [CENTRE[0] - 100, CENTRE[1] + offset])));
  road.setStyle(
    new style.Style({ stroke: new style.Stroke({ color: "#000000", width: 6, lineDash: [100, 4] }) }),
  );
  const name = new Feature(new Point([CENTRE[0], CENTRE[1] - 80]));
  name.setStyle(
    new style.Style({
      text: new style.Text({
        text: "Town",
        font: "bold 12px sans-serif",
        fill: new style.Fill({ color: "#000000" }),
      }),
    }),
  );
  const map = new Map({
    controls: [],
    interactions: [],
    view: new View({ center: CENTRE, resolution: 20, rotation }),
    layers: [
      new layer.Tile({ source: sources[base]() }),
      new layer.Image({
        source: new ImageWMS({ url: tiles.url, params: { LAYERS: "water", TRANSPARENT: true } }),
      }),
      new layer.Vector({ source: new Vector({ features: [dot, road, name] }), style: red }),
    ],
  });
  const apps = folderWith({ "city/config.yaml": CONFIG });
  const origin = await originOf(launch(["serve", "--port", "0", "--apps", apps, "--data", folderWith()]));
  return { map, origin, tiles };
}

async function printed(url: string) {
  const response = await fetch(url);
  const picture = await readPng(await documentOf(response));
  const warnings = response.headers.get("x-print-warnings")?.split("status=")[1];
  expect(warnings && (await (await fetch(new URL(warnings, url))).json()).warnings).toBeUndefined();
  const dot = [];
  for (let y = 0; y < picture.height; y++)
    for (let x = 0; x < picture.width; x++) if (picture.at(x, y)[0] > 127) dot.push([x + 0.5, y + 0.5]);
  const mean = (axis: number) => dot.reduce((sum, point) => sum + point[axis], 0) / dot.length;
  return {
    size: [picture.width, picture.height],
    top: picture.at(150, 2),
    middle: picture.at(150, 100),
    dot: [mean(0), mean(1)],
    road: picture.at(300 - mean(0), 200 - mean(1)),
  };
}

const withDotAt = (x: number, y: number) => ({
  size: [300, 200],
  middle: GREEN,
  road: [0, 0, 0, 255],
  dot: [expect.closeTo(x, 0), expect.closeTo(y, 0)],
});

async function geoblocksSpec(map: unknown, url: string) {
  const { MFPEncoder, BaseCustomizer } = clients.geoblocks;
  const options = { map, scale: 5000, dpi: 72, printResolution: 2, customizer: new BaseCustomizer() };
  return { layout: "plan", format: "png", attributes: { map: await new MFPEncoder(url).encodeMap(options) } };
}

test("@geoblocks/mapfishprint prints a turned view of WMTS, WMS and vector layers", async () => {
  const { requestReport, getDownloadUrl } = clients.geoblocks;
  const { map, origin } = await scene("wmts", Math.PI / 2);
  const url = `${origin}/print/city`;
  const job = await requestReport(url, await geoblocksSpec(map, url));
  // A view that is turned clockwise has east at the bottom.
  expect(await printed(await getDownloadUrl(url, job, 100, 50_000))).toMatchObject({
    ...withDotAt(150, 100 + OFFSET_PX),
    top: BLUE,
  });
});

test("@geoblocks/mapfishprint hears of an error, and cancels a job", async () => {
  const { requestReport, getDownloadUrl, getStatus, cancelPrint } = clients.geoblocks;
  const { map, origin, tiles } = await scene("osm");
  const url = `${origin}/print/city`;
  const spec = await geoblocksSpec(map, url);
  const wrong = await requestReport(url, {
    ...spec,
    attributes: { map: { ...spec.attributes.map, dpi: 300 } },
  });
  await expect(getDownloadUrl(url, wrong, 100, 50_000)).rejects.toThrow(
    "attributes.map.dpi: this layout cannot print at 300 dpi",
  );

  spec.attributes.map.layers[1].baseURL = `${tiles.url}/slow`;
  const { ref } = await requestReport(url, spec);
  expect(await cancelPrint(url, ref)).toEqual({ status: 200 });
  expect(await getStatus(url, ref)).toMatchObject({ done: true, status: "canceled" });
});

// Not over an OSM source, for which this client always names the public tile server.
test.for(["xyz", "wmts", "wms"] as const)(
  "@terrestris/mapfish-print-manager finds the app and prints by version 3, over %s",
  async (base) => {
    const { map, origin } = await scene(base);
    const manager = new clients.terrestris.MapFishPrintV3Manager({
      url: `${origin}/print`,
      map,
      timeout: 50_000,
      // For a WMTS layer without a legendUrl it would send null as an icon, which MapFish Print refuses too.
      legendFilter: (layer) => layer instanceof clients.layer.Image,
    });
    await manager.init();
    manager.setOutputFormat("png");
    manager.setScale(5000);
    expect(await printed(await manager.print())).toEqual({ ...withDotAt(150 + OFFSET_PX, 100), top: BLUE });
  },
);

test.for(["POST", "GET"])(
  "@terrestris/mapfish-print-manager prints the frame that it shows by version 2, with %s",
  async (method) => {
    const { map, origin } = await scene("wms");
    const manager = new clients.terrestris.MapFishPrintV2Manager({ url: `${origin}/pdf`, map, method });
    await manager.init();
    expect([manager.getOutputFormat(), manager.getScales()]).toEqual(["pdf", [5000, 10000]]);
    manager.setOutputFormat("png");
    manager.setScale(5000);
    // A frame that is turned anticlockwise has its bottom in the east.
    manager.setRotation(Math.PI / 2);
    expect(await printed(await manager.print())).toMatchObject(withDotAt(150, 100 + OFFSET_PX));
  },
);
