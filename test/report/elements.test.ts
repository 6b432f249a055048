import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { zipSync } from "fflate";
import sharp from "sharp";
import { describe, expect, it } from "vitest";
import { boundsOfCoordinates } from "../../src/drawing/bounds.js";
import { findFamily } from "../../src/drawing/font-files.js";
import { rgb, type PathMark } from "../../src/drawing/marks.js";
import type { PrintedImage } from "../../src/drawing/printed.js";
import { JavaObject } from "../../src/report/java/values.js";
import { folderWith } from "../support/apps.js";
import { leaf } from "../support/leaves.js";
import {
  element,
  expression,
  jrxml,
  printReport,
  reportTexts,
  textField,
  title,
} from "../support/reports.js";

const BOX = [0, 0, 100, 20];
const when = (java: string, attributes: string) =>
  `<conditionalStyle ${attributes}>${expression(java, "conditionExpression")}</conditionalStyle>`;

describe("styles", () => {
  it("of the conditions that hold, the first wins for each attribute, and the element wins over all", async () => {
    const { text } = leaf(
      `<style name="base" fontSize="7">${when("true", 'italic="true" bold="true"')}</style>
       <style name="s" style="base" forecolor="#000001">
         ${when('$F{t}.contains("a")', 'forecolor="#0000aa"')}
         ${when('$F{t}.contains("b")', 'forecolor="#0000bb" mode="Opaque" backcolor="#00bb00"')}
       </style>${textField(BOX, "$F{t}", 'style="s" bold="false"')}`,
    );
    const font = { sizePt: 7, italic: true, bold: false };
    expect(await text("x")).toMatchObject({ style: { color: rgb(1), font }, background: undefined });
    expect(await text("ab")).toMatchObject({ style: { color: rgb(0xaa), font }, background: rgb(0xbb00) });
    expect(await text("b")).toMatchObject({ style: { color: rgb(0xbb) } });
  });

  it("can be chosen by an expression", async () => {
    const chooser = expression("$F{t}", "styleExpression");
    const { text } = leaf(
      `<style name="a" fontSize="7"/><style name="b" fontSize="9"/>${textField(BOX, '"x"', 'style="a"', chooser)}`,
    );
    expect([(await text("b")).style.font.sizePt, (await text(null)).style.font.sizePt]).toEqual([9, 7]);
    await expect(text("c")).rejects.toThrow('there is no style "c"');
  });

  it("a bad value under a condition that never holds is reported at load", () => {
    expect(() =>
      leaf(`<style name="s">${when("false", 'fontSize="big"')}</style>${textField(BOX, '"x"', 'style="s"')}`),
    ).toThrow('fontSize="big"');
  });

  const usingTemplate = jrxml(
    `<template>"styles/a.jrtx"</template>${title(textField(BOX, "7", 'style="child"'))}`,
  );
  const jrtx = (content: string) => `<jasperTemplate>${content}</jasperTemplate>`;

  it("come from style templates, which may take in others", async () => {
    const files = {
      "styles/a.jrtx": jrtx('<template>b.jrtx</template><style name="child" style="parent"/>'),
      "styles/b.jrtx": jrtx('<style name="parent" pattern="000"/>'),
    };
    expect(await reportTexts(usingTemplate, { files })).toEqual(["007"]);
  });

  it("a style template may not take in itself", async () => {
    const files = { "styles/a.jrtx": jrtx("<template>a.jrtx</template>") };
    await expect(reportTexts(usingTemplate, { files })).rejects.toThrow(/styles\/a.jrtx:1.*takes in itself/);
  });
});

it("patterns and properties can be expressions", async () => {
  const more = `${expression("$F{t}", "patternExpression")}<property name="p" value="fixed"/><propertyExpression name="q">$F{t} + "!"</propertyExpression>`;
  const printed = await leaf(textField(BOX, "1.5", 'pattern="0"', more)).text("0.00");
  expect(printed.lines()).toEqual(["1.50"]);
  expect(printed.value).toMatchObject({ kind: "number", value: 1.5 });
  expect([...printed.properties]).toEqual([
    ["p", "fixed"],
    ["q", "0.00!"],
  ]);
});

it.each([
  ["Reference", "true", { url: "u" }],
  ["LocalAnchor", "true", { anchor: "a" }],
  ["LocalPage", "true", { page: 2 }],
  ["RemoteAnchor", "true", { url: "u", anchor: "a" }],
  ["RemotePage", "true", { url: "u", page: 2 }],
  ["Reference", "false", undefined],
  ["None", "true", undefined],
])("a link of type %s when %s", async (type, condition, link) => {
  const parts = Object.entries({ When: condition, Reference: '"u"', Anchor: '"a"', Page: "2" });
  const more = parts.map(([part, java]) => expression(java, `hyperlink${part}Expression`)).join("");
  expect((await leaf(textField(BOX, '"x"', `linkType="${type}"`, more)).print(null)).link).toEqual(link);
});

describe("an image", async () => {
  const png = await sharp({ create: { width: 200, height: 100, channels: 3, background: "red" } })
    .png()
    .toBuffer();
  const bytes = (content: Uint8Array) => new JavaObject(["byte[]"], {}, { bytes: content });
  const image = (attributes: string) => leaf(element("image", BOX, attributes, expression("$F{t}")));

  it("is read once for the same bytes", async () => {
    const { print } = image("");
    const [first, second] = [await print(bytes(png)), await print(bytes(Buffer.from(png)))] as PrintedImage[];
    expect(first.picture!.bounds).toEqual({ minX: 0, minY: 0, maxX: 40, maxY: 20 });
    expect(second.picture!.drawing).toBe(first.picture!.drawing);
  });

  it("at its real height moves once, and then shrinks", async () => {
    const content = await image('scaleImage="RealHeight"').content(bytes(png));
    const heightIn = (availablePt: number, isLastChance: boolean) =>
      content.fit({ availablePt, canGrow: true, isLastChance })?.heightPt;
    expect([heightIn(90, false), heightIn(30, false), heightIn(30, true)]).toEqual([50, undefined, 30]);
  });

  // What JasperReports 7.0.7 gives.
  it.each([
    [40, 70, { minX: 30, maxX: 70, maxY: 74 }],
    [233, 101, { minX: 0, maxX: 101, maxY: 47 }],
    [40, 10, { minX: 30, maxX: 70, maxY: 30 }],
  ])("of %i × %i pixels, at its real size within a padding", async (width, height, bounds) => {
    const picture = await sharp(png).resize(width, height, { fit: "fill" }).toBuffer();
    const attributes = 'scaleImage="RealSize" hImageAlign="Center"';
    const { print } = leaf(
      element("image", [0, 0, 101, 30], attributes, `<box padding="2"/>${expression("$F{t}")}`),
    );
    expect((await print(bytes(picture))).bounds).toMatchObject(bounds);
  });

  it("that is damaged is an icon with a warning, if the template says so", async () => {
    const { print, warnings } = image('onErrorType="Icon"');
    expect(await print(bytes(Buffer.from("no")))).toHaveProperty("picture.drawing");
    expect(warnings.list()).toEqual([expect.stringContaining("this is not an image")]);
  });
});

describe("a barcode", () => {
  const barcode = (kind: string, java: string, attributes = "", box = [0, 0, 200, 100]) =>
    element(
      "component",
      box,
      "",
      `<component kind="${kind}" ${attributes}>${expression(java, "codeExpression")}</component>`,
    );
  const hasZbar = spawnSync("zbarimg", ["--version"]).status === 0;

  it.skipIf(!hasZbar).each([
    ["barcode4j:QRCode", "https://example.org/?q=Zürich", "", "QR-Code:https://example.org/?q=Zürich"],
    ["barcode4j:Code128", "Ab^12", 'moduleWidth="1" orientation="down"', "CODE-128:Ab^12"],
    ["barcode4j:EAN128", "0104006381333931", 'moduleWidth="1"', "CODE-128:0104006381333931"],
    ["barcode4j:Code39", "AB12", 'moduleWidth="2"', "CODE-39:AB12"],
    ["barcode4j:EAN13", "400638133393", 'moduleWidth="1"', "EAN-13:4006381333931"],
    ["barcode4j:EAN8", "9638507", 'moduleWidth="1" orientation="left"', "EAN-8:96385074"],
    ["barcode4j:Codabar", "A1234B", 'moduleWidth="2"', "Codabar:A1234B"],
    ["barcode4j:Interleaved2Of5", "12345678", 'moduleWidth="2"', "I2/5:12345678"],
    ["barbecue", "ab", 'type="Code128" drawText="true"', "CODE-128:ab"],
  ])("%s of %s is read back by ZBar", async (kind, code, attributes, expected) => {
    const { data } = await printReport(jrxml(title(barcode(kind, `"${code}"`, attributes))), "png");
    const file = join(folderWith({ "code.png": await sharp(data).resize(800).toBuffer() }), "code.png");
    expect(spawnSync("zbarimg", ["-q", "--nodbus", file], { encoding: "utf8" }).stdout.trim()).toBe(expected);
  });

  it("as QR is square and centred, within four modules of margin", async () => {
    const { picture } = (await leaf(barcode("barcode4j:QRCode", '"AB12"')).print(null)) as PrintedImage;
    expect(picture!.bounds).toEqual({ minX: 50, minY: 0, maxX: 150, maxY: 100 });
    const cells = boundsOfCoordinates((picture!.drawing.marks[0] as PathMark).path.coordinates);
    expect(cells).toEqual({ minX: 4, minY: 4, maxX: 4 + 21, maxY: 4 + 21 });
  });

  it.each([
    ["DataMatrix", "AB12"],
    ["PDF417", "AB12"],
    ["UPCA", "03600029145"],
    ["UPCE", "0123456"],
    ["POSTNET", "12345"],
    ["RoyalMailCustomer", "LE28HS9Z"],
    ["USPSIntelligentMail", "01234567094987654321"],
  ])("as %s has bars, and they are within its drawing", async (kind, code) => {
    const { drawing } = ((await leaf(barcode(`barcode4j:${kind}`, `"${code}"`)).print(null)) as PrintedImage)
      .picture!;
    const { maxX, minY, maxY } = boundsOfCoordinates((drawing.marks[0] as PathMark).path.coordinates);
    expect(maxX / drawing.widthPt).toSatisfy((share: number) => share > 0.7 && share < 1);
    expect((maxY - minY) / drawing.heightPt).toSatisfy((share: number) => share > 0.7 && share <= 1);
  });

  it("that cannot hold its code is an error that names the code", async () => {
    await expect(leaf(barcode("barcode4j:EAN13", '"12"')).print(null)).rejects.toThrow(
      /t.jrxml:1.*"12" cannot be a barcode/,
    );
  });

  // From Barcode4J 2.1's MessagePatternUtil.
  it.each([
    ["__-__/_", "12-34/56"],
    ["__#_ x", "124 x56"],
    ["\\___", "_123456"],
    ["________ end", "123456 end"],
    ["_\\#_", "1#23456"],
    ["A\\\\_", "A\\123456"],
  ])("lays its text out by the pattern %s", async (pattern, expected) => {
    const patterned = barcode("barcode4j:Code128", '"123456"').replace(
      "</component>",
      (end) => expression(JSON.stringify(pattern), "patternExpression") + end,
    );
    expect(await reportTexts(jrxml(title(patterned)))).toEqual([expected]);
  });

  it("warns of each setting that has no effect", () => {
    const attributes = 'moduleWidth="1" displayStartStop="true" checksumMode="check"';
    const xml = barcode("barcode4j:Code39", '"A"', attributes).replace(
      "</component>",
      "<templateExpression/>$&",
    );
    expect(leaf(xml).warnings.list()).toEqual(
      ["displayStartStop", 'checksumMode="check"', "<templateExpression>"].map((name) =>
        expect.stringContaining(`t.jrxml:1: the barcode's ${name} has no effect`),
      ),
    );
  });

  it("is the only component that is a leaf", () => {
    expect(() => leaf(barcode("map", '"x"'))).toThrow("the component map is not supported");
  });
});

describe("an app's font", () => {
  const fontOf = (bold: boolean) => readFileSync(findFamily("Cousine")!.fontFile({ bold }).path);
  const faces = { "f/one.ttf": fontOf(false), "f/two.ttf": fontOf(true) };
  const families = `<fontFamilies><fontFamily name="Plan"><normal>f/one.ttf</normal><bold><ttf>f/two.ttf</ttf></bold></fontFamily></fontFamilies>`;
  const beans = `<beans><bean class="net.sf.jasperreports.engine.fonts.SimpleFontFamily"><property name="name" value="Plan"/>
    <property name="normal" value="f/one.ttf"/><property name="bold" value="f/two.ttf"/></bean></beans>`;
  const jar = (xml: string) => ({
    "lib/fonts.jar": zipSync({ ...faces, "f/fonts.xml": Buffer.from(xml) }, { level: 0 }),
  });

  it.each([
    ["loose files", { ...faces, "fonts.xml": families }, 'bold="true"'],
    ["a jar", jar(families), 'bold="true"'],
    ["a jar of beans", jar(beans), 'bold="true"'],
    ["pdfFontName", faces, 'pdfFontName="f/two.ttf"'],
  ])("is found through %s", async (_, files, attributes) => {
    const report = jrxml(title(textField(BOX, '"x"', `fontName="Plan" ${attributes}`)));
    const { data, warnings } = await printReport(report, "pdf", { files });
    const { PDFDocument } = await import("pdf-lib");
    const objects = (await PDFDocument.load(data)).context.enumerateIndirectObjects();
    expect(objects.map(([, object]) => object.toString()).join()).toContain("Cousine-Bold");
    expect(warnings).toEqual([]);
  });
});
