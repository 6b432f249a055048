import { describe, expect, test } from "vitest";
import { failureOf, mapPicture, printMap } from "../support/apps.js";
import { spotAt } from "../support/geotiffs.js";
import { largestDifference, paintImage, readPdf, solidPng } from "../support/pictures.js";
import { deadServerUrl, mapServer } from "../support/servers.js";

const [RED, BLUE, CLEAR] = [
  [255, 0, 0, 255],
  [0, 0, 255, 255],
  [0, 0, 0, 0],
];
const LAYER = { type: "image", baseURL: "a", extent: [20, 10, 60, 90] };
const pictureOf = (a: Uint8Array | string, layer = {}, map = {}) =>
  mapPicture({ ...map, layers: [{ ...LAYER, ...layer }] }, { a });
const redOverBlue = () => paintImage(32, 32, (_, y) => (y < 16 ? RED : BLUE));
const SVG = `<?xml version="1.0"?><!-- <b> --><svg xmlns="http://www.w3.org/2000/svg" width="10" height="10">`;

test.each(["png", "jpeg", "webp", "gif", "tiff"] as const)(
  "a %s is stretched over its extent",
  async (format) => {
    const picture = await pictureOf(await redOverBlue().toFormat(format, { quality: 100 }).toBuffer());
    expect(largestDifference([...picture.at(20, 10), ...picture.at(59, 89)], [...RED, ...BLUE])).toBeLessThan(
      6,
    );
    expect([picture.at(19, 10), picture.at(20, 9), picture.at(60, 89), picture.at(59, 90)]).toEqual(
      Array(4).fill(CLEAR),
    );
  },
);

test("a data URL, with opacity", async () => {
  const baseURL = `data:image/png;base64,${(await solidPng(2, 2, RED)).toString("base64")}`;
  expect((await pictureOf("", { baseURL, opacity: 0.6 })).at(40, 50)).toEqual([255, 0, 0, 153]);
});

test("a small part of a large image shows up to the frame's edge", async () => {
  const large = await paintImage(1000, 1000, (x, y) => [x % 256, y % 256, 0])
    .png()
    .toBuffer();
  const picture = await pictureOf(large, { extent: [-700, -300, 300, 700] });
  expect([picture.at(0, 0), picture.at(99, 99)]).toEqual([
    [700 % 256, 600 % 256, 0, 255],
    [799 % 256, 699 % 256, 0, 255],
  ]);
});

describe("in another projection", () => {
  const spot = (size: number) =>
    paintImage(size, size, (x, y) => Array(3).fill(spotAt(0.25 * size, 0.25 * size, size / 25)(x, y)))
      .png()
      .toBuffer();
  // The spot is at 15° E, 60° N, and the map puts that at (30, 40) by Mercator's formula.
  const [x, y] = [6378137 * (Math.PI / 12), 6378137 * Math.log(Math.tan(Math.PI / 4 + Math.PI / 6))];
  const MAP = { bbox: [x - 90_000, y - 180_000, x + 210_000, y + 120_000] };
  const NORTH_FIRST = { projection: "EPSG:4326", extent: [59.25, 14.5, 60.25, 16.5] };
  const missOf = ({ x, y }: { x: number; y: number }) => Math.hypot(x - 30, y - 40);

  test.each([50, 201, 1013])("an image of %i px lands within 0.25 px", async (size) => {
    expect(missOf((await pictureOf(await spot(size), NORTH_FIRST, MAP)).inkIn())).toBeLessThan(0.25);
  });

  test("longitudeFirst turns the extent's axes", async () => {
    const layer = { ...NORTH_FIRST, extent: [14.5, 59.25, 16.5, 60.25] };
    expect(
      missOf((await pictureOf(await spot(50), layer, { ...MAP, longitudeFirst: true })).inkIn()),
    ).toBeLessThan(0.25);
    expect((await pictureOf(await spot(50), layer, MAP)).warnings).toEqual([
      expect.stringContaining("north first"),
    ]);
  });

  test("so does an SVG", async () => {
    const svg = `${SVG}<circle cx="2.5" cy="2.5" r="0.5"/></svg>`;
    expect(missOf((await pictureOf(svg, NORTH_FIRST, MAP)).inkIn())).toBeLessThan(0.25);
  });

  test("an extent may run across the antimeridian", async () => {
    const map = { projection: "CRS:84", bbox: [170, -10, 190, 10] };
    const picture = await pictureOf(await solidPng(8, 8, RED), { extent: [175, -5, -175, 5] }, map);
    expect([20, 30, 50, 70, 80].map((column) => picture.at(column, 50))).toEqual([
      CLEAR,
      RED,
      RED,
      RED,
      CLEAR,
    ]);
  });
});

test("an SVG in the map's system stays vector, and is cut at its extent", async () => {
  const files = { a: `${SVG}<rect x="-5" width="20" height="5" fill="red"/></svg>` };
  const { data } = await printMap({ layers: [LAYER] }, files, "pdf");
  expect(Buffer.from(data).includes("/Subtype /Image")).toBe(false);
  expect((await readPdf(data))[0].inkIn().extent).toEqual([20, 10, 60, 50]);
});

describe("failures", () => {
  const EXCEPTION =
    "<ServiceExceptionReport><ServiceException>No such map</ServiceException></ServiceExceptionReport>";
  const cutOff = async () =>
    (
      await paintImage(99, 99, (x, y) => [x * y, x, y])
        .png()
        .toBuffer()
    ).subarray(0, 400);

  test.each([
    ["a 404", () => 404, "answered 404"],
    ["an exception with status 200", () => EXCEPTION, '"No such map"'],
    ["a web page", () => "<html><svg/></html>", "not an image"],
    ["a cut-off image", cutOff, "cut off or damaged"],
    ["a dead server", undefined, "refused the connection"],
  ])("%s is a warning and red over the extent, or fails the job on request", async (_, answer, cause) => {
    const baseURL = answer ? (await mapServer(answer)).url : await deadServerUrl();
    const picture = await pictureOf("", { baseURL, name: "plan" });
    expect(picture.warnings).toEqual([expect.stringMatching(new RegExp(`"plan".*${cause}`))]);
    expect(largestDifference(picture.at(40, 50), [255, 78, 78, 125])).toBeLessThan(2);
    expect(picture.at(10, 50)).toEqual(CLEAR);
    expect(await failureOf(pictureOf("", { baseURL, failOnError: true }))).toContain(cause);
  });

  test("a 204 is blank", async () => {
    const picture = await pictureOf("", { baseURL: (await mapServer(() => 204)).url, failOnError: true });
    expect([picture.at(40, 50), picture.warnings]).toEqual([CLEAR, []]);
  });

  test("a refused path and an empty extent always fail the job", async () => {
    expect(await failureOf(pictureOf("", { baseURL: "../a" }))).toContain("outside the app's folder");
    expect(await failureOf(pictureOf("", { extent: [5, 5, 1, 9] }))).toContain(
      "layers[0].extent: it encloses nothing",
    );
  });
});
