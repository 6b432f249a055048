import { expect, test } from "vitest";
import { print } from "../../src/index.js";
import { packageFile } from "../../src/package-root.js";
import { box, feature } from "../support/apps.js";
import { readPdf, solidPng, type Picture } from "../support/pictures.js";

async function legendPages(layers: object[], attributes: object = { legendFromMap: true }) {
  const map = { center: [0, 0], scale: 10_000, dpi: 72, layers };
  const spec = { layout: "A4 portrait", attributes: { map, ...attributes } };
  const { data, warnings } = await print({ config: packageFile("templates/default"), spec });
  expect(warnings).toEqual([]);
  return (await readPdf(data, 2)).slice(1);
}

const linesOf = (pages: { text: string }[]) =>
  pages.flatMap(({ text }) => text.split("\n").map((line) => line.trim()));
const plot = (x: number, properties: object) => feature("Polygon", [box(x, 0, x + 50, 50)], properties);
const layerOf = (name: string, features: object[], style: unknown) => ({
  type: "geojson",
  name,
  geoJson: { type: "FeatureCollection", features },
  style,
});
const filled = (fillColor: string) => ({ symbolizers: [{ type: "polygon", fillColor, fillOpacity: 1 }] });
const iconOf = async (width: number, height: number) =>
  `data:image/png;base64,${(await solidPng(width, height, [255, 0, 0])).toString("base64")}`;

/** The pure colours down the middle of the first column's samples. */
function samplesOn(page: Picture) {
  const colors = Array.from({ length: page.height }, (_, y) => page.at(2 * (28 + 12), y).slice(0, 3));
  const pure = colors.filter(
    (color) => color.every((level) => level % 255 === 0) && new Set(color).size === 2,
  );
  return [...new Set(pure.map(String))];
}

test("without a legend there is only the map's page", async () => {
  expect(await legendPages([layerOf("Plots", [plot(0, {})], "polygon")], {})).toEqual([]);
});

test("the legend has the rules that draw on this sheet, as they are written, with their looks", async () => {
  const style = {
    version: 2,
    "[use = 'wood']": { title: "Woodland", ...filled("#00ff00") },
    "[use = 'far']": filled("#ffff00"),
    "[use = 'lake']": filled("#0000ff"),
    "[size > 5]": filled("#ff0000"),
    "[use = 'unused']": filled("#00ffff"),
    "*": { maxScale: 100, ...filled("#ff00ff") },
    "[size > 0]": { symbolizers: [{ type: "text", label: "a" }] },
  };
  const features = [
    plot(0, { size: 9 }),
    plot(60, { use: "lake" }),
    plot(120, { use: "wood" }),
    plot(90_000, { use: "far" }),
  ];
  const hidden = { ...layerOf("Hidden", features, style), opacity: 0 };
  const pages = await legendPages([layerOf("Land use", features, style), hidden]);
  expect(linesOf(pages)).toEqual(["Legend", "Land use", "Woodland", "lake", "size > 5"]);
  expect(samplesOn(pages[0])).toEqual(["0,255,0", "0,0,255", "255,0,0"]);
});

test("looks that come from the data are named by their features, and a lone look by its layer", async () => {
  const features = [
    plot(0, { name: "North", color: "#ff0000" }),
    plot(60, { name: "South", color: "#0000ff" }),
  ];
  const pages = await legendPages([
    layerOf("Wards", features, { version: 2, "*": filled("[color]") }),
    layerOf("Site", [plot(0, { _style: "7" })], { 7: { fillColor: "#00ff00", fillOpacity: 1 } }),
  ]);
  expect(linesOf(pages)).toEqual(["Legend", "Wards", "North", "South", "Site"]);
  expect(samplesOn(pages[0])).toEqual(["255,0,0", "0,0,255", "0,255,0"]);
});

test("SLD rules with one title are one sample, in which a road lies on its casing", async () => {
  const pass = (color: string, width: number) =>
    `<FeatureTypeStyle><Rule><Title>Road</Title><LineSymbolizer><Stroke><CssParameter name="stroke">${color}</CssParameter>
    <CssParameter name="stroke-width">${width}</CssParameter></Stroke></LineSymbolizer></Rule></FeatureTypeStyle>`;
  const sld = `<StyledLayerDescriptor><NamedLayer><UserStyle>${pass("#0000ff", 8)}${pass("#ff0000", 3)}</UserStyle></NamedLayer></StyledLayerDescriptor>`;
  const pages = await legendPages([
    layerOf(
      "Ways",
      [
        feature("LineString", [
          [0, 0],
          [90, 0],
        ]),
      ],
      sld,
    ),
  ]);
  expect(linesOf(pages)).toEqual(["Legend", "Ways", "Road"]);
  expect(samplesOn(pages[0])).toEqual(["0,0,255", "255,0,0"]);
});

test("a long legend fills three columns and then the next page, and loses no entry", async () => {
  const icons = [await iconOf(16, 16)];
  const names = Array.from({ length: 200 }, (_, index) => `Class${index}`);
  const pages = await legendPages([], {
    legend: { name: "Key", classes: names.map((name) => ({ name, icons })) },
  });
  // 786 points hold 52 rows of 15, and 50 under the title.
  expect(pages.map(({ text }) => text.match(/Class\d+/g)!.length)).toEqual([50 + 52 + 52, 46]);
  expect(pages.flatMap(({ text }) => text.match(/\S+/g))).toEqual(["Key", ...names]);
});

test("a server's legend picture that is taller than a column goes on in the next, whole", async () => {
  const pages = await legendPages([], {
    legend: { classes: [{ name: "Soil", icons: [await iconOf(120, 2400)] }] },
  });
  const red = pages[0].data.filter(
    (level, at, all) => at % 4 === 0 && level > 200 && all[at + 1] < 128,
  ).length;
  // At 96 dpi a pixel is 0.75 points, which is 1.5 pixels here.
  expect(pages).toHaveLength(1);
  expect(red / (120 * 2400 * 1.5 ** 2)).toBeCloseTo(1, 1);
});
