import { runInNewContext } from "node:vm";
import { describe, expect, test } from "vitest";
import { box, feature, MAP_CONFIG } from "../support/apps.js";
import { readPdf, readPng, solidPng } from "../support/pictures.js";
import { mapServer } from "../support/servers.js";
import { documentOf, serviceWith } from "../support/service.js";

/** At this scale a point of paper is a metre. */
const METRE_SCALE = 72 / 0.0254;

const text = (expression: string, y: number) =>
  `<element kind="textField" x="100" y="${y}" width="200" height="20"><expression>${expression}</expression></element>`;
const SHEET_APP = {
  "config.yaml": `
templates:
  sheet:
    reportTemplate: r.jrxml
    attributes:
      mapTitle: !string {}
      comment: !string { default: none }
      map: !map { width: 100, height: 50, maxDpi: 200, zoomLevels: !zoomLevels { scales: [25000, 1000] } }
      legend: !legend {}
      table: !table {}
    processors: [!reportBuilder {}, !createMap {}, !prepareLegend {}, !prepareTable {}]`,
  "r.jrxml": `<jasperReport name="r" pageWidth="300" pageHeight="100" columnWidth="300" leftMargin="0" rightMargin="0" topMargin="0" bottomMargin="0">
    ${["mapTitle", "comment", "mapSubReport"].map((name) => `<parameter name="${name}" class="java.lang.String"/>`).join("")}
    <parameter name="table" class="java.lang.Object"/><parameter name="numberOfLegendRows" class="java.lang.Integer"/>
    <parameter name="numberOfTableRows" class="java.lang.Integer"/>
    <title height="100">
      <element kind="subreport" x="0" y="0" width="100" height="50"><expression>$P{mapSubReport}</expression></element>
      ${text('$P{mapTitle} + "/" + $P{comment} + "/" + $P{numberOfLegendRows}', 0)}
      ${text('$P{numberOfTableRows} == 0 ? "no table" : $P{table}.columns[0] + "=" + $P{table}.data[0].getString(0)', 30)}
    </title></jasperReport>`,
};

const square = (bounds: [number, number, number, number], fillColor: string) => ({
  type: "Vector",
  styleProperty: "_gx_style",
  styles: { 1: { fillColor, fillOpacity: 1, cursor: "inherit", hoverFillColor: "white" } },
  geoJson: { type: "FeatureCollection", features: [feature("Polygon", [box(...bounds)], { _gx_style: 1 })] },
});
const SPEC = {
  layout: "main",
  srs: "EPSG:900913",
  units: "m",
  dpi: "72",
  outputFormat: "png",
  pages: [{ center: [50, 50], scale: METRE_SCALE }],
};

async function mapService(config = MAP_CONFIG) {
  const service = await serviceWith({ "config.yaml": config });
  const picture = async (spec: object) =>
    readPng(await documentOf(service.post("/pdf/print.pdf", { ...SPEC, ...spec })));
  const { url, requests } = await mapServer((asked) =>
    solidPng(
      ...(["WIDTH", "HEIGHT"].map((name) => Number(asked.searchParams.get(name) ?? 100)) as [number, number]),
      [9, 8, 7],
    ),
  );
  const boxes = () => requests.map((request) => request.url.searchParams.get("BBOX")!.split(",").map(Number));
  return {
    ...service,
    picture,
    url,
    requests,
    boxes,
    wms: { type: "WMS", baseURL: url, layers: ["a"], styles: [""], singleTile: true },
  };
}
const near = (values: number[], digits = 6) => values.map((value) => expect.closeTo(value, digits));

describe("info.json", () => {
  test("has the shape of version 2, and under /dep that of its emulation", async () => {
    const { json, origin } = await serviceWith(SHEET_APP);
    const { outputFormats, ...info } = await json("/pdf/info.json?app=default");
    expect(outputFormats[0]).toEqual({ name: "pdf" });
    expect(info).toEqual({
      scales: [
        { name: "1:1,000", value: "1000.0" },
        { name: "1:25,000", value: "25000.0" },
      ],
      dpis: ["72", "120", "200"].map((dpi) => ({ name: dpi, value: dpi })),
      layouts: [{ name: "sheet", map: { width: 100, height: 50 }, rotation: true }],
      printURL: `${origin}/pdf/print.pdf`,
      createURL: `${origin}/pdf/create.json`,
      app: "default",
    });
    expect(await json("/print/dep/info.json")).toMatchObject({
      scales: [
        { name: "1:25000", value: "25000" },
        { name: "1:1000", value: "1000" },
      ],
      createURL: "/print/dep/create.json",
    });
    expect((await json("/print/info.json?url=https://a.example/b/info.json")).printURL).toBe(
      "https://a.example/b/print.pdf",
    );
  });

  test("with var is a script that sets that variable and does nothing else", async () => {
    const { call, json } = await serviceWith({ "config.yaml": MAP_CONFIG.replace("main", '"</script>é"') });
    for (const [path, start] of [
      ["/pdf", "caps={"],
      ["/print/dep", "var caps={"],
    ]) {
      const response = await call(`${path}/info.json?var=caps`);
      const [script, page] = [await response.text(), {}];
      runInNewContext(script, page);
      expect([response.headers.get("content-type"), script.startsWith(start), script.includes("<")]).toEqual([
        "text/javascript; charset=utf-8",
        true,
        false,
      ]);
      expect(page).toEqual({ caps: await json(`${path}/info.json`) });
    }
    for (const query of ["var=alert(1);x", "var=a%0Ab", "var=a[b]", "url=javascript:alert(1)"])
      expect((await call(`/pdf/info.json?${query}`)).status).toBe(400);
  });
});

describe("a spec", () => {
  test.for(["/pdf", "/print", "/print/dep"])("prints by every route under %s", async (path) => {
    const { origin, call, post } = await mapService();
    const spec = {
      ...SPEC,
      outputFilename: "plan.png",
      layersMerging: true,
      attributes: 1,
      layers: [square([0, 0, 100, 100], "#010203")],
    };
    const form = new URLSearchParams({ spec: JSON.stringify(spec) });
    const { getURL } = await (
      await fetch(`${origin}${path}/create.json`, { method: "POST", body: form })
    ).json();
    expect(getURL).toMatch(
      path === "/print/dep" ? /^\/print\/dep\/[^/.]+\.printout$/ : /^http:.*\.png\.printout$/,
    );
    for (const response of [
      await call(getURL),
      await call(`${path}/print.pdf?${form}`),
      await post(`${path}/print.pdf`, spec),
    ]) {
      expect(response.headers.get("content-disposition")).toBe("attachment; filename=plan.png");
      expect((await readPng(await documentOf(response))).at(50, 50)).toEqual([1, 2, 3, 255]);
    }
    expect((await call(`${path}/x.pdf.printout`)).status).toBe(404);
  });

  test("gives each page its own extent, fields and table, in one document", async () => {
    const { post } = await serviceWith(SHEET_APP);
    const icon = `data:image/png;base64,${(await solidPng(2, 2, [0, 0, 0])).toString("base64")}`;
    const pdf = post("/pdf/print.pdf", {
      ...SPEC,
      layout: "sheet",
      outputFormat: undefined,
      mapTitle: "Parks",
      layers: [square([0, 0, 2000, 50], "#0000ff"), square([1000, 0, 1050, 50], "#ff0000")],
      legends: [
        { name: "A", classes: [{ name: "", icon }] },
        { name: "B", icons: [icon] },
      ],
      pages: [
        { center: [50, 25], scale: METRE_SCALE, comment: "West" },
        { bbox: [1000, 0, 1100, 50], mapTitle: "East", unknown: 1 },
        { showMap: false, col0: "Tree", table: { columns: ["col0"], data: [{}, { col0: "Oak" }] } },
      ],
    });
    const pages = await readPdf(await documentOf(pdf));
    // The legend has a row for the whole, for each of its three names, and for each icon.
    expect(pages.map(({ text }) => text)).toEqual(["Parks/West/6\nno table", "East/none/6\nTree=Oak"]);
    const [red, blue] = [
      [255, 0, 0, 255],
      [0, 0, 255, 255],
    ];
    expect(pages.map((page) => [page.at(47, 25), page.at(53, 25)])).toEqual([
      [blue, blue],
      [red, blue],
    ]);
  });

  test("gets the extent that it asks for, whatever the layout's zoom levels", async () => {
    const { picture, wms, boxes, requests } = await mapService(
      MAP_CONFIG.replace("maxDpi", "zoomLevels: !zoomLevels { scales: [500] }, maxDpi"),
    );
    await picture({ layers: [wms], pages: [{ center: [50, 50], scale: 3 * METRE_SCALE }] });
    await picture({ layers: [wms], pages: [{ bbox: [0, 0, 400, 200] }] });
    // A degree is a 360th of 40,041,470 m, at any latitude, and longitude comes first.
    await picture({
      layers: [wms],
      srs: "EPSG:4326",
      pages: [{ center: [10, 60], scale: (METRE_SCALE * 40041470) / 360 / 50 }],
    });
    expect(boxes()).toEqual([near([-100, -100, 200, 200]), near([0, -100, 400, 300]), near([9, 59, 11, 61])]);
    expect(requests[0].url.searchParams.get("SRS")).toMatch(/^EPSG:(900913|3857)$/);
  });

  test("that is geodetic has its scale on the ground", async () => {
    const { picture, wms, boxes } = await mapService();
    const page = { center: [0, 6378137 * Math.asinh(Math.sqrt(3))], scale: METRE_SCALE };
    await picture({ layers: [wms], geodetic: true, pages: [page] });
    await picture({ layers: [wms], geodetic: true, pages: [{ ...page, geodetic: false }] });
    // At 60° a ground metre is 2·√(1 − ¾e²) Mercator metres wide.
    expect(boxes().map(([west, , east]) => east - west)).toEqual(
      near([200 * Math.sqrt(1 - 0.75 * 0.00669438), 100], 2),
    );
  });

  test("turns the map anticlockwise, and shows a layer only within its scales", async () => {
    const { picture } = await mapService();
    const layers = [
      square([75, 40, 100, 60], "#000000"),
      { ...square([0, 0, 100, 100], "#000000"), maxScaleDenominator: 2000 },
    ];
    const ink = (await picture({ layers, pages: [{ ...SPEC.pages[0], rotation: 90 }] })).inkIn();
    expect([ink.x, ink.y]).toEqual(near([50, 12.5], 0));
  });

  test("follows the app's oldApi for the order of layers", async () => {
    const { picture, wms, requests } = await mapService(
      `oldApi: !oldApi { layersFirstIsBaseLayer: false, wmsReverseLayers: true }\n${MAP_CONFIG}`,
    );
    const { data } = await picture({
      layers: [square([0, 0, 100, 100], "#010203"), { ...wms, layers: ["a", "b"], styles: ["s"] }],
    });
    expect([...data.subarray(20200, 20203)]).toEqual([1, 2, 3]);
    expect(Object.fromEntries(requests[0].url.searchParams)).toMatchObject({ LAYERS: "b,a", STYLES: ",s" });
  });

  test("may hold styles in its features, as MapStore sends them", async () => {
    const { picture } = await mapService();
    const own = (fillColor: string) => ({ fillColor, fillOpacity: 1 });
    const features = [
      feature("Polygon", [box(0, 0, 50, 100)], { ms_style: own("#010203") }),
      feature("Polygon", [box(50, 0, 100, 100)], { ms_style: [own("#040506")] }),
    ];
    const map = await picture({
      layers: [
        { type: "Vector", styleProperty: "ms_style", geoJson: { type: "FeatureCollection", features } },
      ],
    });
    expect([map.at(25, 50), map.at(75, 50)]).toEqual([
      [1, 2, 3, 255],
      [4, 5, 6, 255],
    ]);
  });

  test("that is wrong gets 400, with the place where the caller wrote it", async () => {
    const { post, wms } = await mapService();
    for (const [change, place] of [
      [{ pages: undefined }, "pages: this is missing"],
      [{ pages: [...SPEC.pages, { center: [0, 0] }] }, "pages[1].scale: this is missing"],
      [{ pages: [{}] }, "pages[0]: it does not say what to show"],
      [{ dpi: 9999 }, "dpi: this layout cannot print at 9999 dpi"],
      [{ srs: "EPSG:0" }, "srs: "],
      [{ layers: [{ type: "Google" }, wms, wms] }, 'layers[0].type: the layer type "Google"'],
      [{ layers: [wms, { type: "WMS", layers: ["a"] }] }, "layers[1].baseURL: this is missing"],
      [{ outputFormat: "exe" }, "outputFormat: "],
    ] as const) {
      const response = await post("/pdf/create.json", { ...SPEC, ...change });
      expect([response.status, await response.text()]).toEqual([
        400,
        expect.stringContaining(`Error while generating PDF:\n${place}`),
      ]);
    }
  });
});

describe("a layer", () => {
  // Level 1 has 4 × 4 tiles of 100 m. The page lies inside the tile in column 2, and in row 1 from the bottom or 2 from the top.
  const grid = { maxExtent: [0, 0, 400, 400], tileSize: [100, 100], resolutions: [2, 1] };
  const matrixIds = [
    { identifier: "m", resolution: 1, topLeftCorner: [0, 400], tileSize: [100, 100], matrixSize: [4, 4] },
  ];
  const wmts = { type: "WMTS", layer: "l", style: "s", matrixSet: "set" };
  test.for([
    [{ ...grid, type: "OSM", extension: "jpg", customParams: { key: "k" } }, "/", "/1/2/2.jpg?key=k"],
    [
      { ...grid, type: "xyz", path_format: "${z}/${y}/c${x}.${extension}", extension: "gif" },
      "/t/",
      "/t/1/2/c2.gif",
    ],
    [{ ...grid, type: "TMS", layer: "a@b", format: "png" }, "/tms/", "/tms/1.0.0/a@b/1/2/1.png"],
    [
      { ...grid, type: "tms", layer: "a", format: "jpeg", tileOrigin: { x: 100, y: -200 } },
      "",
      "/1.0.0/a/1/1/3.jpeg",
    ],
    [{ ...grid, type: "TileCache", layer: "a", extension: "png" }, "", "/a/01/000/000/002/000/000/001.png"],
    [
      { ...grid, type: "KaMap", map: "m", group: "g", extension: "png" },
      "/tile.php",
      "/tile.php?map=m&i=png&g=g&s=2835&t=-200&l=200",
    ],
    [
      {
        ...grid,
        type: "KaMapCache",
        map: "m",
        group: "g h",
        extension: "PNG24",
        metaTileWidth: 5,
        metaTileHeight: 5,
      },
      "",
      "/m/2835/g_h/def/t-500/l0/t-200l200.png",
    ],
    [
      { ...wmts, matrixIds, requestEncoding: "KVP", format: "jpeg" },
      "",
      "/?SERVICE=WMTS&REQUEST=GetTile&VERSION=1.0.0&LAYER=l&STYLE=s&TILEMATRIXSET=set&TILEMATRIX=m&FORMAT=image/jpeg&TILEROW=2&TILECOL=2",
    ],
    [
      { ...wmts, matrixIds, dimensions: ["Style"], params: { STYLE: "s" } },
      "/%7BStyle%7D/%7BTileMatrix%7D/%7BTileRow%7D/%7BTileCol%7D",
      "/s/m/2/2",
    ],
    [
      {
        ...wmts,
        ...grid,
        tileOrigin: [0, 400],
        zoomOffset: 3,
        formatSuffix: "jpg",
        dimensions: ["Time"],
        params: { TIME: 2020 },
      },
      "/w/",
      "/w/1.0.0/l/s/2020/set/4/2/2.jpg",
    ],
    [
      {
        type: "WMS",
        layers: ["a"],
        format: "image/jpeg",
        isTiled: true,
        tileSize: [100, 100],
        customParams: { version: "1.3.0" },
      },
      "",
      expect.stringMatching(/FORMAT=image\/jpeg.*VERSION=1.3.0.*CRS=/),
    ],
    [{ type: "Image", name: "a", extent: [200, 100, 300, 200], pixelSize: [100, 100] }, "/a.png", "/a.png"],
  ] as const)("is fetched from where its server keeps it (%#)", async ([layer, base, expected]) => {
    const { picture, url, requests } = await mapService();
    const map = await picture({
      layers: [{ ...layer, baseURL: url + base }],
      pages: [{ center: [250, 150], scale: 0.8 * METRE_SCALE }],
    });
    expect(requests.map((request) => request.url.pathname + request.url.search)).toEqual([expected]);
    expect([map.at(0, 0), map.at(99, 99)]).toEqual([
      [9, 8, 7, 255],
      [9, 8, 7, 255],
    ]);
  });
});
