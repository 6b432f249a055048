import { execFileSync } from "node:child_process";
import { readFileSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { create, openSync } from "fontkit";
import { describe, expect, test } from "vitest";
import { openFace } from "../../src/drawing/font-face.js";
import { appFonts } from "../../src/drawing/fonts/font-folders.js";
import { FontLibrary } from "../../src/drawing/fonts/font-library.js";
import { joinTables, readFontTables } from "../../src/drawing/fonts/font-tables.js";
import { NOTO_FAMILIES } from "../../src/drawing/fonts/noto-families.js";
import { Typesetter } from "../../src/drawing/typesetter.js";
import { Warnings } from "../../src/warnings.js";
import { failureOf, feature, folderWith, mapPicture, printMap, vectorLayer } from "../support/apps.js";
import { collectionOf, cousineAs, notoFile, packageFile, renamed, squareFont } from "../support/fonts.js";
import { readPdf } from "../support/pictures.js";
import { jrxml, printReport, textField, title } from "../support/reports.js";

const PRIVATE = "\u{10ff00}";

function shape(text: string, choice = {}, folder?: string) {
  const warnings = new Warnings();
  const fonts = folder ? new FontLibrary(() => appFonts(folder, warnings)) : new FontLibrary();
  const line = new Typesetter({ family: "Arial", sizePt: 10, ...choice }, "here", warnings, fonts).shape(
    text,
  );
  const names = [...new Set(line.runs.map(({ fontFile }) => openFace(fontFile).name))];
  return { ...line, names, warnings: warnings.list() };
}

const labelled = (label: string, more = {}, layer = {}) => ({
  layers: [
    {
      ...vectorLayer([feature("Point", [10, 40])], { type: "text", label, labelAlign: "lb", ...more }),
      ...layer,
    },
  ],
});

describe("scripts", () => {
  test.each([
    "北京市",
    "臺灣",
    "東京タワー",
    "서울",
    "السلام عليكم",
    "ٹنڈو",
    "תל אביב",
    "नई दिल्ली",
    "কলকাতা",
    "சென்னை",
    "กรุงเทพ",
    "ភ្នំពេញ",
    "ရန်ကုန်",
    "አዲስ",
    "Ελλάδα",
  ])("%s looks the same in PDF and PNG, and is copied once though it has a halo", async (text) => {
    const map = {
      ...labelled(text, { fontSize: 14, fontWeight: "bold", haloRadius: 1, haloColor: "white" }),
      dpi: 576,
    };
    const [png, pdf] = await Promise.all([mapPicture(map), printMap(map, {}, "pdf")]);
    const [page] = await readPdf(pdf.data, 8);
    expect([page.text, pdf.warnings]).toEqual([text, []]);
    const [ours, theirs] = [png.inkIn(), page.inkIn()];
    expect(theirs.amount / ours.amount).toBeCloseTo(1, 1);
    expect(Math.hypot(theirs.x - ours.x, theirs.y - ours.y)).toBeLessThan(1.5);
  });

  test.each([
    ["क्षत्रिय", "ltr"],
    ["القاهرة", "rtl"],
    ["கோவை", "ltr"],
  ])("%s gets the glyphs that fontkit's shaper gives it", (text, direction) => {
    const [run, ...others] = shape(text).runs;
    const { glyphs } = openSync(run.fontFile.path).layout(text, {}, null, null, direction);
    expect([run.glyphs.map(({ id }) => id), others]).toEqual([glyphs.map(({ id }) => id), []]);
  });

  test("a joined word is not split between fonts, though DejaVu has some of its letters", () => {
    expect(shape("ب").names).toEqual(["DejaVuSans"]);
    expect(shape("بے").names).toEqual(["NotoSansArabic-400"]);
  });

  test("an accent that the font lacks takes its letter along", () => {
    expect(shape("x\u20d7").runs.map(({ glyphs }) => glyphs.length)).toEqual([2]);
  });

  test("brackets in right-to-left text are mirrored once", () => {
    const [opening] = shape("(").runs[0].glyphs;
    expect(shape("(א)").runs[0].glyphs[0].id).toBe(opening.id);
  });

  test("Han characters take the forms of the language around them", () => {
    expect(["直", "直す", "直한"].map((text) => shape(text).names)).toEqual([
      ["NotoSansSC-400"],
      ["NotoSansJP-400"],
      ["NotoSansKR-400"],
    ]);
  });

  test("a character that no font has is a warning, and with failOnError an error", async () => {
    const message = /layers\[0\]: no font has the character "\u0378" \(U\+0378\)/;
    expect((await printMap(labelled("a\u0378"))).warnings).toEqual([expect.stringMatching(message)]);
    expect(await failureOf(printMap(labelled("a\u0378", {}, { failOnError: true })))).toMatch(message);
  });

  test("an invisible character is not missing", () => {
    expect(shape("a\u200d\ufe0f\u0007b")).toMatchObject({ widthPt: shape("ab").widthPt, warnings: [] });
  });
});

describe("the package's families", () => {
  test.each(NOTO_FAMILIES.map(({ name }) => name))("%s can be asked for", (family) => {
    expect(shape("1", { family })).toMatchObject({
      names: [`${family.replaceAll(" ", "")}-400`],
      warnings: [],
    });
  });

  test("an unknown one has a lookalike or a default, with a warning", async () => {
    expect(shape("a", { family: "Cadastra, Calibri" })).toMatchObject({
      names: ["Arimo-Regular"],
      warnings: ['here: there is no font "Cadastra, Calibri", so Arimo stands in'],
    });
    const { warnings } = await printMap(labelled("a", { fontFamily: "Cadastra" }));
    expect(warnings).toEqual([expect.stringMatching(/"Cadastra", so DejaVu Serif stands in/)]);
  });

  test("a style can be part of the name", () => {
    expect(shape("a", { family: "DejaVu Sans Bold" }).names).toEqual(["DejaVuSans-Bold"]);
  });

  test("no other fonts are listed while they suffice", () => {
    let listings = 0;
    const fonts = new FontLibrary(() => (listings++, []));
    const typesetter = new Typesetter({ family: "Arial", sizePt: 10 }, "", new Warnings(), fonts);
    typesetter.shape("Zürich 東京");
    expect(listings).toBe(0);
    typesetter.shape(PRIVATE.repeat(2));
    expect(listings).toBe(1);
  });

  test.each([
    ["noto-sans-devanagari", "devanagari"],
    ["noto-sans-sc", "118"],
    ["noto-sans-thai", "latin-ext"],
  ])("WOFF 2 unpacks to the outlines that fontkit reads from it (%s)", (family, slice) => {
    const path = notoFile(family, slice);
    const [packed, unpacked] = [openSync(path), create(joinTables(readFontTables(path, () => true)[0]))];
    const outlines = (font) =>
      Array.from({ length: font.numGlyphs }, (_, id) => font.getGlyph(id).path.toSVG());
    expect(packed.numGlyphs).toBeGreaterThan(50);
    expect(outlines(unpacked)).toEqual(outlines(packed));
  });
});

describe("an app's fonts", () => {
  test("are chosen by family and nearest weight", () => {
    const folder = folderWith({
      "fonts/a.ttf": cousineAs("Cadastra", "700Bold"),
      "fonts/b.ttf": cousineAs("Cadastra"),
    });
    const fileFor = (style: object) =>
      shape("a", { family: "cadastra", ...style }, folder).runs[0].fontFile.path.slice(-5);
    expect([{}, { bold: true }, { weight: 500 }, { weight: 900 }].map(fileFor)).toEqual([
      "b.ttf",
      "a.ttf",
      "b.ttf",
      "a.ttf",
    ]);
  });

  test("a variable one is set in the weight asked for", async () => {
    const files = { "v.ttf": joinTables(renamed(notoFile("noto-sans-thai", "latin"), "Varia")) };
    const ink = async (fontWeight: number) =>
      (await mapPicture(labelled("H", { fontFamily: "Varia", fontSize: 50, fontWeight }), files)).inkIn()
        .amount;
    expect(await ink(900)).toBeGreaterThan(2 * (await ink(200)));
  });

  test("a CFF font in a collection is the last resort for a character, in PNG and PDF", async () => {
    const files = { "both.ttc": collectionOf(cousineAs("Cadastra"), squareFont("Squares", PRIVATE)) };
    const map = labelled(PRIVATE, { fontSize: 40 }, { failOnError: true });
    const [page] = await readPdf((await printMap(map, files, "pdf")).data);
    for (const picture of [await mapPicture(map, files), page])
      expect(picture.inkIn().extent).toEqual([10, 40, 30, 60]);
  });

  test("never reach another app's job", async () => {
    const map = labelled("a", { fontFamily: "Cadastra" });
    const own = { "fonts/c.ttf": cousineAs("Cadastra") };
    expect((await printMap(map, own)).warnings).toEqual([]);
    const nested = { "other/config.yaml": "", "other/c.ttf": cousineAs("Cadastra") };
    for (const files of [{}, nested])
      expect((await printMap(map, files)).warnings).toEqual([expect.stringMatching(/no font "Cadastra"/)]);
  });

  test("serve report text", async () => {
    const report = jrxml(title(textField([0, 0, 200, 20], '"Plan 東京"', 'fontName="Cadastra"')));
    const { data, warnings } = await printReport(report, "pdf", {
      files: { "c.otf": cousineAs("Cadastra") },
    });
    expect([(await readPdf(data))[0].text, warnings]).toEqual(["Plan 東京", []]);
  });

  test("are read again when their file changes", () => {
    const folder = folderWith({ "c.ttf": cousineAs("Cadastra") });
    expect(shape("a", { family: "Cadastra" }, folder).warnings).toEqual([]);
    writeFileSync(join(folder, "c.ttf"), cousineAs("Topographia"));
    expect(shape("a", { family: "Topographia" }, folder).warnings).toEqual([]);
    rmSync(join(folder, "c.ttf"));
    expect(shape("a", { family: "Topographia" }, folder).warnings).toHaveLength(1);
  });

  test("that cannot be used are named, with the cause", () => {
    const folder = folderWith({
      "a.ttf": "<html>Not found</html>",
      "b.ttf": cousineAs("Cadastra").subarray(0, 5000),
      "c.woff2": readFileSync(notoFile("noto-sans-thai", "thai")).subarray(0, 5000),
    });
    symlinkSync(packageFile("dejavu-fonts-ttf/ttf/DejaVuSans.ttf"), join(folder, "d.ttf"));
    expect(shape("a", { family: "Cadastra, Arial" }, folder).warnings).toEqual(
      [/^a.ttf: .*not a font/, /^b.ttf: .*cut short/, /^c.woff2: .*cut short/, /^d.ttf: .*leads out/].map(
        (cause) => expect.stringMatching(cause),
      ),
    );
  });
});

test.runIf(process.features.require_module)(
  "the shaper does not keep a program from requiring the package",
  () => {
    const program = 'process.stdout.write(typeof require("truescale").print)';
    expect(execFileSync(process.execPath, ["--no-warnings", "-e", program], { encoding: "utf8" })).toBe(
      "function",
    );
  },
);
