import { execFile } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { promisify } from "node:util";
import type { Page } from "playwright-core";
import sharp from "sharp";
import { afterAll, expect, test, vi } from "vitest";
import { folderWith } from "../support/apps.js";
import {
  closeBrowser,
  copied,
  openPage,
  paste,
  PATIENTLY,
  servePage,
  shownPicture,
  textOf,
} from "../support/browser.js";
import { readPdf, readPng, solidPng, type Picture } from "../support/pictures.js";
import { mapServer, tileOf } from "../support/servers.js";
import { requireProgram } from "../support/viewers.js";

vi.setConfig({ testTimeout: 180_000 });
afterAll(closeBrowser);

const CONFIG = `
templates:
  free: !template
    mapExport: true
    attributes:
      map: !map { width: 600, height: 400, maxDpi: 300 }
      note: !string { default: "" }
      copies: !integer { default: 1 }
      isDraft: !boolean { default: false }
      table: !table { default: { columns: [], data: [] } }
    processors: [!createMap {}]
  snapped: !template
    mapExport: true
    attributes:
      map: !map { width: 600, height: 400, maxDpi: 100, zoomLevels: !zoomLevels { scales: [25000, 500000] } }
    processors: [!createMap {}]
`;
const serveOwnApp = () =>
  servePage(["--apps", folderWith({ "own/config.yaml": CONFIG, "own/secret.geojson": "{}" })]);

const RADIUS_M = 6378137;
/** 10° E, 60° N in Web Mercator, where a true scale is half the nominal one. */
const [X, Y] = [(RADIUS_M * Math.PI) / 18, RADIUS_M * Math.asinh(Math.tan(Math.PI / 3))];
const DOTS = [
  { color: [255, 0, 0], x: X - 1000, y: Y + 500 },
  { color: [0, 255, 0], x: X + 1000, y: Y + 300 },
  { color: [0, 0, 255], x: X + 100, y: Y - 1000 },
];

function dottedTile(url: URL) {
  const [level, column, row] = tileOf(url);
  const [half, resolution] = [Math.PI * RADIUS_M, (2 * Math.PI * RADIUS_M) / 256 / 2 ** level];
  const circles = DOTS.map(({ color, x, y }) => {
    const [cx, cy] = [(x + half) / resolution - 256 * column, (half - y) / resolution - 256 * row];
    return `<circle cx="${cx}" cy="${cy}" r="${150 / resolution}" fill="rgb(${color})"/>`;
  });
  const svg = `<svg width="256" height="256"><rect width="256" height="256" fill="#fff"/>${circles.join("")}</svg>`;
  return sharp(Buffer.from(svg)).png().toBuffer();
}

function centreOfColor(picture: Picture, color: number[]) {
  let [count, sumX, sumY] = [0, 0, 0];
  for (let index = 0; index < picture.width * picture.height; index++) {
    if (!color.every((value, channel) => Math.abs(picture.data[4 * index + channel] - value) < 100)) continue;
    [count, sumX, sumY] = [
      count + 1,
      sumX + (index % picture.width),
      sumY + Math.floor(index / picture.width),
    ];
  }
  return [sumX / count + 0.5, sumY / count + 0.5];
}

async function screenOf(page: Page) {
  const clip = (await page.locator("#map").boundingBox())!;
  // The compass needle is red too.
  return readPng(await page.screenshot({ clip, mask: [page.locator("#north")], maskColor: "#fff" }));
}

async function printPicture(page: Page) {
  await page.selectOption("#format", "png");
  await page.click("#print");
  await textOf(page, ".sheet:not([hidden]) [role=status]").toContain("Done");
  const picture = await shownPicture(page, "Print");
  await page.locator(".sheet").getByRole("button", { name: "Close" }).click();
  return picture;
}

/** How far, in screen pixels, the dots are from where the print has them within its frame. */
async function worstMissPx(page: Page, print: Picture) {
  const points = (await page.getAttribute("#frame-outline", "points"))!
    .split(" ")
    .map((pair) => pair.split(",").map(Number));
  // The frame is upright to within a few degrees, so its corners are its extremes along the diagonals.
  const [topLeft, topRight, bottomLeft] = [
    [-1, -1],
    [1, -1],
    [-1, 1],
  ].map(([dx, dy]) => points.reduce((a, b) => (dx * b[0] + dy * b[1] > dx * a[0] + dy * a[1] ? b : a)));
  const screen = await screenOf(page);
  const misses = DOTS.map(({ color }) => {
    const [[x, y], seen] = [centreOfColor(print, color), centreOfColor(screen, color)];
    const along = (axis: number) =>
      topLeft[axis] +
      (x / print.width) * (topRight[axis] - topLeft[axis]) +
      (y / print.height) * (bottomLeft[axis] - topLeft[axis]);
    return Math.hypot(along(0) - seen[0], along(1) - seen[1]);
  });
  return Math.max(...misses);
}

test("the frame on the screen is the extent that prints", async (context) => {
  const tiles = await mapServer(dottedTile);
  const page = await openPage(await serveOwnApp(), context, { servers: [tiles.url] });
  await textOf(page, "#true-scale").toContain("1:");
  const layers = [{ type: "osm", baseURL: `${tiles.url}/{z}/{x}/{y}.png` }];
  const view = { center: [X, Y], scale: 30000, dpi: 72, layers };
  const cases = [
    ["nominal", "free", { ...view, rotation: 30 }],
    ["true", "free", { ...view, scale: 15000, rotation: -110, useGeodeticCalculations: true }],
    ["snapped", "snapped", { ...view, scale: 40000 }],
    [
      "north first",
      "free",
      {
        ...view,
        projection: "EPSG:4326",
        center: [60, 10],
        scale: 15000,
        rotation: 70,
        useGeodeticCalculations: true,
      },
    ],
    [
      "a bbox on a UTM sheet",
      "free",
      { dpi: 72, layers, bbox: [X - 3000, Y - 2000, X + 3000, Y + 2000], sheetProjection: "EPSG:25832" },
    ],
  ] as const;
  for (const [name, layout, map] of cases) {
    const framed = page.waitForResponse(/frame$/);
    await paste(page, { layout, attributes: { map } });
    await (await framed).finished();
    await copied(page, "json");
    await page.focus("#map");
    for (const key of ["ArrowUp", "Shift+ArrowRight"]) await page.keyboard.press(key);
    const print = await printPicture(page);
    await expect.poll(() => worstMissPx(page, print), { ...PATIENTLY, message: name }).toBeLessThan(1.5);
    const sent = JSON.parse(await copied(page, "json")).attributes.map;
    expect(sent.rotation, name).toBe(("rotation" in map ? map.rotation : 0) + 5);
    expect(sent.center, name).toHaveLength(2);
    expect(sent.center, name).not.toEqual("center" in map ? map.center : [X, Y]);
  }
});

test("the default app prints offline, under a path prefix, by keyboard on a 360 px screen", async (context) => {
  const url = await servePage(["--prefix", "/maps"]);
  const page = await openPage(url, context, { viewport: { width: 360, height: 700 } });
  await textOf(page, "#true-scale").toBe("1:7,500,000");
  const tabTo = async (selector: string) => {
    for (let presses = 0; presses < 40; presses++) {
      if (await page.evaluate((wanted) => document.activeElement?.matches(wanted), selector)) return;
      await page.keyboard.press("Tab");
    }
    throw new Error(`Tab does not reach ${selector}`);
  };
  const type = async (selector: string, text: string) => {
    await tabTo(selector);
    await page.keyboard.type(text);
    await page.keyboard.press("Enter");
  };
  await type("#scale", "1:5,000,000");
  await tabTo("#is-true-scale");
  await page.keyboard.press("Space");
  await type("#centre", "45, 10");
  // Eastward on Web Mercator, true = nominal × cos φ / √(1 − e² sin² φ) = 5e6 × 0.70711 / 0.99832.
  await textOf(page, "#true-scale").toBe("1:3,541,000");
  await textOf(page, "#nominal-scale").toBe("1:5,000,000");
  await type('[title="attributes.title"]', "Po valley");
  await tabTo("#print");
  await page.keyboard.press("Enter");
  await textOf(page, ".sheet [role=status]").toContain("Done");

  await tabTo(".sheet a");
  const [download] = await Promise.all([page.waitForEvent("download"), page.keyboard.press("Enter")]);
  const [sheet] = await readPdf(readFileSync(await download.path()));
  expect(sheet.text).toContain("Po valley");
  // A nominal map states its scale by its pixels, whose count is rounded up: by under one in 2,000 here.
  expect(sheet.text).toMatch(/1:3,5(39|40|41),/);
  expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(360);
  expect((await fetch(url.slice(0, -1))).url).toBe(url);
});

test("dragging the map north changes the true scale before the button is let go", async (context) => {
  const page = await openPage(await servePage(), context);
  await textOf(page, "#true-scale").toBe("1:7,500,000");
  await page.uncheck("#is-true-scale");
  await textOf(page, "#nominal-scale").toBe("1:7,500,000");
  const trueScale = async () => Number((await page.textContent("#true-scale"))!.replace(/^1:|,/g, ""));
  const before = await trueScale();
  await page.mouse.move(700, 200);
  await page.mouse.down();
  await page.mouse.move(700, 500, { steps: 6 });
  await expect.poll(trueScale, PATIENTLY).toBeLessThan(0.97 * before);
  expect(await page.textContent("#nominal-scale")).toBe("1:7,500,000");
});

test("a pasted request changes only where it is edited, and its curl command prints it", async (context) => {
  requireProgram("curl", "curl", context);
  const page = await openPage(await serveOwnApp(), context);
  await textOf(page, "#true-scale").toContain("1:");
  const note = 'it\'s $(touch made) `touch made` \\ "<img src=x>"\nREQUEST';
  const map = { BBOX: ["0", 0, 600, 400], DPI: "144", pdfA: null, layers: [] };
  const request = {
    layout: "free",
    lang: "de",
    mine: { id: 1 },
    attributes: { note, map, table: { columns: ["a"], data: [[1]] } },
  };
  await paste(page, JSON.stringify(request).replace('"id":1', '"id":9007199254740993'));
  expect(await copied(page, "json")).toBe(
    JSON.stringify(request, null, 2).replace('"id": 1', '"id": 9007199254740993'),
  );

  await paste(page, request);
  expect(await page.getByLabel("Note").inputValue()).toBe(note);
  // The other layout takes no note or table, and at most 100 dpi.
  await page.selectOption("#layout", "snapped");
  expect(JSON.parse(await copied(page, "json")).attributes).toEqual({ map: { ...map, DPI: 100 } });
  await page.selectOption("#layout", "free");
  await page.getByLabel("Copies").fill("3");
  await page.getByLabel("Is draft").check();
  await page.selectOption("#dpi", "72");
  const attributes = { ...request.attributes, copies: 3, isDraft: true, map: { ...map, DPI: 72 } };
  expect(JSON.parse(await copied(page, "json"))).toEqual({ ...request, attributes });

  await page.selectOption("#format", "png");
  const cwd = folderWith();
  await promisify(execFile)("sh", ["-c", await copied(page, "curl")], {
    cwd,
    env: { PATH: process.env.PATH },
  });
  expect(readdirSync(cwd)).toEqual(["map.png"]);
  expect(await readPng(readFileSync(join(cwd, "map.png")))).toMatchObject({ width: 600, height: 400 });

  await page.click("#open-request");
  await page.fill("#request-text", '{\n"layout": "free",,\n}');
  await page.click("#use-request");
  await textOf(page, "#request-problem").toMatch(/^request:2:\d+: the JSON cannot be read/);
});

test("a print can be canceled, and shows its warnings and errors as text", async (context) => {
  const server = await mapServer((url) => (url.pathname === "/silent" ? undefined : 404));
  const url = await serveOwnApp();
  const page = await openPage(url, context, { servers: [server.url] });
  await textOf(page, "#true-scale").toContain("1:");
  const name = "<marquee>x</marquee>";
  const printWith = async (layer: object) => {
    await paste(page, {
      layout: "free",
      attributes: { map: { bbox: [0, 0, 600, 400], dpi: 72, layers: [{ name, ...layer }] } },
    });
    await page.click("#print");
  };
  const submitted = page.waitForResponse(/report\.pdf$/);
  await printWith({ type: "geojson", geoJson: `${server.url}/silent` });
  const { ref } = await (await submitted).json();
  await textOf(page, ".sheet [role=status]").toBe("Laying out");
  await page.getByRole("button", { name: "Cancel" }).click();
  await expect
    .poll(async () => (await (await fetch(`${url}print/status/${ref}.json`)).json()).status, PATIENTLY)
    .toMatch(/^cancell?ed$/);

  await page.selectOption("#format", "png");
  await printWith({ type: "wms", baseURL: `${server.url}/gone`, layers: ["a"] });
  await textOf(page, ".warnings").toContain(name);
  await textOf(page, "#layers").toContain(`${name}wms · failed to load here`);
  await printWith({ type: name });
  await textOf(page, ".sheet .problem").toContain(name);
  expect(await page.locator("marquee").count()).toBe(0);
});

const wmtsCapabilities = (base: string) => `<?xml version="1.0"?>
<Capabilities xmlns="http://www.opengis.net/wmts/1.0" xmlns:ows="http://www.opengis.net/ows/1.1" version="1.0.0"><Contents>
  <Layer><ows:Identifier>plain</ows:Identifier><Style isDefault="true"><ows:Identifier>d</ows:Identifier></Style>
    <Format>image/png</Format><TileMatrixSetLink><TileMatrixSet>web</TileMatrixSet></TileMatrixSetLink>
    <ResourceURL format="image/png" resourceType="tile" template="${base}/blue/{TileMatrix}/{TileCol}/{TileRow}.png"/></Layer>
  <TileMatrixSet><ows:Identifier>web</ows:Identifier><ows:SupportedCRS>urn:ogc:def:crs:EPSG::3857</ows:SupportedCRS>
    <TileMatrix><ows:Identifier>6</ows:Identifier><ScaleDenominator>8735660.375448715</ScaleDenominator>
      <TopLeftCorner>-20037508.3428 20037508.3428</TopLeftCorner><TileWidth>256</TileWidth><TileHeight>256</TileHeight>
      <MatrixWidth>64</MatrixWidth><MatrixHeight>64</MatrixHeight></TileMatrix></TileMatrixSet>
</Contents></Capabilities>`;

test("an XYZ, WMS or WMTS address shows on the screen and in the print", async (context) => {
  const server = await mapServer(({ pathname, searchParams, origin }, response) => {
    response.setHeader("Access-Control-Allow-Origin", "*");
    if (pathname === "/wmts.xml") return wmtsCapabilities(origin);
    if (pathname !== "/wms")
      return solidPng(256, 256, pathname.startsWith("/red") ? [255, 0, 0] : [0, 0, 255]);
    if (searchParams.get("LAYERS") !== "roads" || searchParams.get("map") !== "a") return 400;
    return solidPng(Number(searchParams.get("WIDTH")), Number(searchParams.get("HEIGHT")), [0, 255, 0]);
  });
  const page = await openPage(await serveOwnApp(), context, { servers: [server.url] });
  await textOf(page, "#true-scale").toContain("1:");
  await page.selectOption("#dpi", "72");
  await page.getByText("Add an XYZ").click();
  for (const [path, color] of [
    ["/red/{z}/{x}/{y}.png", [255, 0, 0, 255]],
    ["/wms?map=a&service=WMS&request=GetMap&layers=roads", [0, 255, 0, 255]],
    ["/wmts.xml", [0, 0, 255, 255]],
  ] as const) {
    await page.fill("#address", server.url + path);
    await page.keyboard.press("Enter");
    await expect.poll(async () => (await screenOf(page)).at(300, 250), PATIENTLY).toEqual(color);
    expect((await printPicture(page)).at(100, 100)).toEqual(color);
  }
});

test("the page is served under a strict policy, and the apps' files are not served", async () => {
  const url = await serveOwnApp();
  const policy = (await fetch(url)).headers.get("Content-Security-Policy");
  expect(policy).toMatch(/^default-src 'none'; script-src 'self'; style-src 'self';/);
  const statusOf = async (path: string) => (await fetch(url + path)).status;
  expect(await statusOf("page/sample/cities.geojson")).toBe(200);
  for (const path of [
    "page/sample/secret.geojson",
    "page/sample/..%2Fconfig.yaml",
    "page/..%2Fcli/main.js",
    "own/secret.geojson",
  ])
    expect(await statusOf(path), path).toBe(404);
  expect(await statusOf("page/changes")).toBe(204);
  expect(await (await fetch(`${url}page/licences.txt`)).text()).toContain("OpenLayers Contributors");
});
