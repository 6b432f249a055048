import { readFileSync } from "node:fs";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { boundsAt, boundsOfCoordinates, centreOf, overlaps } from "../../src/drawing/bounds.js";
import { textOutline } from "../../src/drawing/font-face.js";
import { FontLibrary } from "../../src/drawing/fonts/font-library.js";
import { IDENTITY } from "../../src/drawing/matrix.js";
import { transformCoordinates } from "../../src/drawing/path.js";
import { joinLines } from "../../src/map/labels/join-lines.js";
import { StyleValues } from "../../src/map/styles/style-values.js";
import { textSymbolizer } from "../../src/map/styles/text-symbolizer.js";
import { drawLabels } from "../../src/map/labels/draw-labels.js";
import { Warnings } from "../../src/warnings.js";
import { failureOf, feature, mapPicture, printMap, vectorLayer } from "../support/apps.js";
import { readPdf } from "../support/pictures.js";

// Geometry is on paper here, with y down. In Courier at size 10, every letter is 6 wide.
const NOTHING = { points: [], lines: [], polygons: [] };
const point = (x: number, y: number) => ({ ...NOTHING, points: [[x, y]] });
const line = (...coordinates: number[]) => ({ ...NOTHING, lines: [coordinates] });
const rectangle = (x: number, y: number, width: number, height: number) => ({
  ...NOTHING,
  polygons: [[[x, y, x + width, y, x + width, y + height, x, y + height]]],
});
/** The upper half of a circle about (200, 200), from left to right. */
const arc = (radius: number) =>
  Array.from({ length: 181 }, (_, degrees) => [
    200 - radius * Math.cos((degrees * Math.PI) / 180),
    200 - radius * Math.sin((degrees * Math.PI) / 180),
  ]);

/** Each feature is its text, its geometry, and values of its own. Gives each run of text that is drawn. */
function place(values: object, features: [string, object, object?][], more = {}) {
  const labels = features.map(([label, geometry, own]) => {
    const all = { label, fontFamily: "Courier", ...values, ...own };
    const symbolizer = textSymbolizer(
      new StyleValues((key) => (key in all ? { source: String(all[key]) } : undefined)),
    );
    return { look: symbolizer({ properties: {} }), geometry };
  });
  const warnings = new Warnings();
  const canvas = {
    frame: boundsAt(0, 0, 400, 400),
    pointsPerStyleUnit: 1,
    rotationRad: 0,
    opacity: 1,
    place: "layer",
    fonts: new FontLibrary(),
  };
  const runs = drawLabels(labels, { ...canvas, warnings, ...more }).flatMap((mark) =>
    (mark.kind === "group" ? mark.marks : [mark]).map((run) => {
      const transform = mark.transform ?? IDENTITY;
      const ink = boundsOfCoordinates(transformCoordinates(transform, textOutline(run).coordinates));
      const start = transformCoordinates(transform, [run.xPt, run.baselinePt]);
      const angleDeg = (Math.atan2(transform[1], transform[0]) * 180) / Math.PI;
      return {
        text: run.glyphs.map(({ text }) => text).join(""),
        glyphs: run.glyphs,
        ink,
        centre: centreOf(ink),
        start,
        angleDeg,
      };
    }),
  );
  return { runs, texts: runs.map(({ text }) => text), warnings: warnings.list() };
}

const near = (...values: number[]) => values.map((value) => expect.closeTo(value, 0));

describe("at a point", () => {
  // Cousine's H is 1349 of 2048 units high.
  const height = 6.587;

  test.each([
    [{}, 100, 100 + height / 2],
    [{ labelXOffset: 5 }, 105, 100],
    [{ labelAlign: "rt", labelYOffset: 5 }, 76, 95 + height],
    [{ labelAlign: "rt", labelAnchorPointX: 0.5 }, 88, 100],
    [{ labelRotation: 90, labelXOffset: 10, labelYOffset: 4 }, 104, 110],
    [{ labelPerpendicularOffset: 9, labelAlign: "rt", labelXOffset: 50 }, 100, 100],
  ])("with %j the baseline starts at %d, %d", (values, x, y) => {
    expect(place(values, [["HHHH", point(100, 100)]]).runs[0].start).toEqual(near(x, y));
  });

  test("autoWrap breaks between words, keeps a long word whole, and aligns the lines", () => {
    const { runs, texts } = place({ autoWrap: 45, labelAlign: "rb" }, [
      ["one two three extraordinary", point(200, 100)],
    ]);
    expect(texts).toEqual(["one two", "three", "extraordinary"]);
    expect(runs.map(({ start }) => start[0])).toEqual(near(200 - 42, 200 - 30, 200 - 78));
    expect(runs[2].start[1]).toBeCloseTo(100);
  });

  test("partials decides whether the edge may cut a label", () => {
    const features = [
      ["cut", point(395, 100)],
      ["whole", point(100, 100)],
    ];
    expect(place({}, features).texts).toEqual(["cut", "whole"]);
    expect(place({ partials: false }, features).texts).toEqual(["whole"]);
  });
});

describe("collisions", () => {
  const pair = (gap: number, own = {}) => [
    ["AAAA", point(100, 100), own],
    ["BBBB", point(124 + gap, 100)],
  ];

  test.each([
    ["the later feature wins", {}, pair(-1), ["BBBB"]],
    ["unless the other has priority", {}, pair(-1, { labelPriority: 1001 }), ["AAAA"]],
    ["neighbours both print", {}, pair(1), ["AAAA", "BBBB"]],
    ["halos count", { haloRadius: 1, haloColor: "white" }, pair(1), ["BBBB"]],
    ["spaceAround counts", { spaceAround: 5 }, pair(4), ["BBBB"]],
    ["but once", { spaceAround: 5 }, pair(6), ["AAAA", "BBBB"]],
    [
      "a label that may overlap takes no room",
      {},
      pair(-9, { conflictResolution: false, labelPriority: 2000 }),
      ["AAAA", "BBBB"],
    ],
  ])("%s", (_, values, features, texts) => {
    expect(place(values, features).texts).toEqual(texts);
  });

  test("maxDisplacement moves a label in steps of the ascent, 8.3 here", () => {
    const features = [
      ["AAAA", point(100, 100)],
      ["BBBB", point(100, 100)],
    ];
    expect(place({ maxDisplacement: 8 }, features).texts).toEqual(["BBBB"]);
    const [moved, first] = place({ maxDisplacement: 9 }, features).runs;
    expect(first.start[0]).toBe(100);
    expect(overlaps(moved.ink, first.ink)).toBe(false);
  });

  test("slanted labels side by side both print, but never at the cost of one that upright boxes keep", () => {
    const slanted = (text: string, x: number) => [text.repeat(10), point(x, 100), { labelRotation: 45 }];
    expect(place({}, [slanted("A", 100), slanted("B", 120)]).texts).toHaveLength(2);
    expect(place({}, [slanted("A", 100), slanted("B", 105)]).texts).toEqual(["B".repeat(10)]);
    // Clear of B's box, and on the end of A.
    const level = ["CCCC", point(160, 135)];
    expect(place({}, [level, slanted("A", 130), slanted("B", 100)]).texts).toEqual(["CCCC", "B".repeat(10)]);
  });

  test("keep just the labels that comparing every pair keeps", () => {
    const coordinate = fc.integer({ min: 0, max: 133 }).map((step) => 3 * step);
    const labels = fc.array(fc.tuple(coordinate, coordinate, fc.integer({ min: 1, max: 30 })), {
      maxLength: 80,
      size: "max",
    });
    fc.assert(
      fc.property(labels, (list) => {
        const kept = [];
        const boxOf = ([x, y, length]: number[]) => boundsAt(x, y, 6 * length + 0.01, 6.587);
        for (const label of list.toReversed())
          if (!kept.some((other) => overlaps(boxOf(other), boxOf(label)))) kept.unshift(label);
        const { runs } = place(
          { labelAlign: "lb" },
          list.map(([x, y, length]) => ["H".repeat(length), point(x, y)]),
        );
        expect(runs.map(({ start, text }) => [...start, text.length])).toEqual(kept);
      }),
      { numRuns: 30 },
    );
  });
});

describe("in a polygon", () => {
  test("goodnessOfFit is the share of the label that must be inside", () => {
    // 60 wide over 24: four of ten samples.
    const features = [["HHHHHHHHHH", rectangle(100, 100, 24, 50)]];
    const fit = (values: object) => place({ labelAlign: "cm", ...values }, features);
    expect(fit({ goodnessOfFit: 0.4 }).runs[0].centre).toEqual(near(112, 125));
    expect(fit({})).toMatchObject({
      texts: [],
      warnings: [expect.stringMatching(/^layer: all labels are left out.*goodnessOfFit/)],
    });
  });

  test("maxDisplacement centres the label", () => {
    const { runs } = place({ maxDisplacement: 1, labelXOffset: 30 }, [["HH", rectangle(100, 100, 100, 50)]]);
    expect(runs[0].centre).toEqual(near(150, 125));
  });

  test("line placement labels the outline", () => {
    const { runs } = place({ labelPerpendicularOffset: 0 }, [
      ["HH", { ...NOTHING, polygons: [[[100, 100, 300, 100, 100, 250]]] }],
    ]);
    // Half of 200 + 250 + 150 is two fifths of the way along the second side.
    expect(runs[0].centre).toEqual(near(220, 160));
  });
});

describe("on a line", () => {
  test("text is level unless it is told to lie along it", () => {
    expect(place({}, [["HH", line(100, 100, 200, 200)]]).runs[0]).toMatchObject({
      angleDeg: 0,
      start: near(150, 153.3),
    });
  });

  test.each([
    [[100, 100, 200, 200], 45, [157.07, 142.93]],
    [[200, 200, 100, 100], 45, [157.07, 142.93]],
    [[300, 100, 100, 100], 0, [200, 90]],
    [[100, 100, 100, 200], -90, [90, 150]],
    [[100, 200, 100, 100], -90, [90, 150]],
  ])("along %j it is upright, centred, and lifted by a whole number", (coordinates, angleDeg, centre) => {
    const [run] = place({ labelPerpendicularOffset: 10.9 }, [["HHHH", line(...coordinates)]]).runs;
    expect([run.angleDeg, ...run.centre]).toEqual(near(angleDeg, ...centre));
  });

  test("without forceLeftToRight it keeps the line's direction", () => {
    const { runs } = place({ labelPerpendicularOffset: 0, forceLeftToRight: false }, [
      ["HH", line(300, 100, 100, 100)],
    ]);
    expect(runs[0].angleDeg).toBeCloseTo(180);
  });

  test.each([
    [{}, 1],
    [{ allowOverruns: false }, 0],
    [{ followLine: true }, 0],
  ])("a short line with %j has %d labels", (values, count) => {
    expect(place(values, [["HHHH", line(100, 100, 120, 100)]]).runs).toHaveLength(count);
  });

  test("repeat is the gap between labels, and minGroupDistance thins them", () => {
    const middles = (values: object) =>
      place({ followLine: true, repeat: 70, ...values }, [["HHHHH", line(0, 100, 400, 100)]])
        .runs.map(({ centre }) => centre[0])
        .sort((a, b) => a - b);
    expect(middles({})).toEqual(near(100, 200, 300));
    expect(middles({ minGroupDistance: 80 })).toEqual(near(200));
  });

  test("group joins the pieces of a street, and labelAllGroup labels its other parts", () => {
    const pieces = [
      line(100, 100, 120, 100),
      line(140, 100, 120, 100),
      line(140, 100, 160, 100),
      line(100, 300, 140, 300),
    ];
    const centres = (values: object) =>
      place(
        { followLine: true, ...values },
        pieces.map((piece) => ["HHHHH", piece]),
      ).runs.map(({ centre }) => centre);
    expect(centres({})).toEqual([near(120, 300)]);
    expect(centres({ group: true })).toEqual([near(130, 100)]);
    expect(centres({ group: true, labelAllGroup: true })).toHaveLength(2);
  });

  test("lines are not joined at a fork, and a ring of pieces is kept", () => {
    expect(
      joinLines([
        [0, 0, 1, 0],
        [1, 0, 2, 0],
        [1, 0, 1, 1],
      ]),
    ).toHaveLength(3);
    expect(
      joinLines([
        [0, 0, 1, 0, 1, 1],
        [1, 1, 0, 0],
      ]),
    ).toEqual([[0, 0, 1, 0, 1, 1, 1, 1, 0, 0]]);
  });

  test.each([false, true])(
    "followLine sets letters evenly round a bend, upright (reversed: %s)",
    (isReversed) => {
      const course = (isReversed ? arc(80).reverse() : arc(80)).flat();
      const [{ glyphs }] = place({ followLine: true, labelPerpendicularOffset: 20 }, [
        ["H".repeat(20), line(...course)],
      ]).runs;
      glyphs.forEach(({ xPt, yPt, angleRad }, index) => {
        // The letters' middles are on a radius of 100, and the baseline half their height inside it.
        expect(Math.hypot(xPt - 200, yPt - 200)).toBeCloseTo(96.7, 0);
        expect(angleRad).toBeCloseTo(((index - 9.5) * 6) / 100, 1);
      });
    },
  );

  test("followLine gives up at a sharp corner, unless it may bend more or move on", () => {
    // It turns by 31°.
    const count = (values: object) =>
      place({ followLine: true, ...values }, [["HHHHH", line(100, 100, 200, 100, 285.7, 151.5)]]).runs.length;
    expect([{}, { maxAngleDelta: 32 }, { maxDisplacement: 20 }].map(count)).toEqual([0, 1, 1]);
  });

  test.each(["القاهرة الكبرى", "नई दिल्ली"])("followLine turns each word of %s as one", (text) => {
    const glyphs = place({ followLine: true }, [[text, line(...arc(80).flat())]]).runs.flatMap(
      (run) => run.glyphs,
    );
    expect(new Set(glyphs.filter(({ text }) => text !== " ").map(({ angleRad }) => angleRad)).size).toBe(2);
  });

  test("lengths scale with the style's unit", () => {
    const values = { labelPerpendicularOffset: 10, repeat: 70 };
    const { runs } = place(values, [["HHHHH", line(100, 100, 300, 100)]], { pointsPerStyleUnit: 0.5 });
    expect(runs.map(({ centre }) => centre).sort(([a], [b]) => a - b)).toEqual([
      near(150, 95),
      near(200, 95),
      near(250, 95),
    ]);
  });
});

describe("in a print", () => {
  const atCentre = (values: object) => ({
    layers: [vectorLayer([feature("Point", [50, 50], { name: "a" })], { type: "text", ...values })],
  });

  test("a property that no feature has, and an option that we lack, give warnings", async () => {
    expect((await printMap(atCentre({ label: "[nmae]", charSpacing: 2 }))).warnings).toEqual([
      expect.stringMatching(/charSpacing/),
      expect.stringMatching(/layers\[0\]: no label is drawn, since it is empty for every feature/),
    ]);
  });

  test("a bad option is an error that names it", async () => {
    expect(await failureOf(printMap(atCentre({ label: "a", followLine: "maybe" })))).toMatch(
      /followLine: "maybe".*true or false/,
    );
  });

  test("a see-through halo has its radius and is even where letters meet, in PNG and PDF", async () => {
    const map = atCentre({
      label: "IIII",
      fontFamily: "Arial",
      fontSize: 40,
      labelAlign: "cm",
      haloRadius: 9,
      haloColor: "red",
      haloOpacity: 0.5,
    });
    const [page] = await readPdf((await printMap(map, {}, "pdf")).data);
    // Arial's capitals are 27.5 high at this size.
    for (const picture of [await mapPicture(map), page])
      expect([picture.ink(50, 50), picture.ink(44, 29), picture.ink(44, 25)]).toEqual(
        [0.5, 0.5, 0].map((ink) => expect.closeTo(ink, 1)),
      );
  });

  test("the manual's examples print, as text", async () => {
    const manual = readFileSync(new URL("../../docs/labels.md", import.meta.url), "utf8");
    const [street, town] = [...manual.matchAll(/```json symbolizer\n(.*?)```/gs)].map(([, json]) =>
      JSON.parse(json),
    );
    const bend = arc(45).map(([x, y]) => [x - 150, 235 - y]);
    const pieces = [bend.slice(0, 91), bend.slice(90)].map((piece) =>
      feature("LineString", piece, { name: "Harbour Road" }),
    );
    const towns = [
      feature("Point", [50, 20], { name: "Bern", population: 134000 }),
      feature("Point", [52, 20], { name: "Belp", population: 11000 }),
    ];
    const { data, warnings } = await printMap(
      { layers: [vectorLayer(pieces, street), vectorLayer(towns, town)] },
      {},
      "pdf",
    );
    expect((await readPdf(data))[0].text.match(/Harbour Road|Bern|Belp/g).sort()).toEqual([
      "Belp",
      "Bern",
      "Harbour Road",
    ]);
    expect(warnings).toEqual([]);
  });
});
