import { describe, expect, test } from "vitest";

import { failureOf } from "../support/apps.js";
import { solidPng } from "../support/pictures.js";
import {
  element,
  expression,
  jrxml,
  printReport,
  readTemplate,
  reportPicture,
  reportTexts,
  solidBox,
  textField,
  title,
} from "../support/reports.js";

const WHITE = [255, 255, 255, 255];
// DejaVu Sans at 10 pt: a line is 9.2822 + 2.3584 high, and a digit 6.3623 wide.
const THREE_LINES = '"1111 2222 3333"';

test("both dialects give the same model", async () => {
  const six = `<jasperReport xmlns="http://jasperreports.sourceforge.net/jasperreports" name="r" isSummaryNewPage="true">
    <style name="s" isDefault="true" isBold="true" hAlign="Right"/><parameter name="p"/><queryString><![CDATA[]]></queryString>
    <variable name="v"><variableExpression>1</variableExpression></variable>
    <title><band height="50"><textField isStretchWithOverflow="true" isBlankWhenNull="true">
      <reportElement x="1" y="2" width="3" height="4" isRemoveLineWhenBlank="true"><printWhenExpression>true</printWhenExpression></reportElement>
      <box padding="2"><topPen lineWidth="1"/></box>
      <textElement verticalAlignment="Middle"><font size="7" isItalic="true"/><paragraph leftIndent="5"/></textElement>
      <textFieldExpression>$P{p}</textFieldExpression></textField>
      <frame><reportElement x="0" y="0" width="9" height="9"/><line><reportElement x="0" y="0" width="9" height="1"/><graphicElement><pen lineWidth="3"/></graphicElement></line></frame>
      <image vAlign="Bottom"><reportElement x="0" y="0" width="9" height="9"/><imageExpression>"a.png"</imageExpression></image>
      <subreport><reportElement x="0" y="0" width="9" height="9"/><subreportParameter name="q"><subreportParameterExpression>2</subreportParameterExpression></subreportParameter><subreportExpression>"b.jasper"</subreportExpression></subreport>
    </band></title></jasperReport>`;
  const seven = `<jasperReport name="r" summaryNewPage="true">
    <style name="s" default="true" bold="true" hTextAlign="Right" hImageAlign="Right"/><parameter name="p"/><query language="sql"/>
    <variable name="v"><expression>1</expression></variable>
    <title height="50"><element kind="textField" x="1" y="2" width="3" height="4" textAdjust="StretchHeight" blankWhenNull="true" removeLineWhenBlank="true" vTextAlign="Middle" fontSize="7.0" italic="true">
      <printWhenExpression>true</printWhenExpression><box padding="2"><topPen lineWidth="1"/></box><paragraph leftIndent="5"/><expression>$P{p}</expression></element>
      ${element("frame", [0, 0, 9, 9], "", element("line", [0, 0, 9, 1], "", '<pen lineWidth="3"/>'))}
      ${element("image", [0, 0, 9, 9], 'vImageAlign="Bottom"', expression('"a.png"'))}
      ${element("subreport", [0, 0, 9, 9], "", `<parameter name="q">${expression("2")}</parameter>${expression('"b.jasper"')}`)}
    </title></jasperReport>`;
  const [fromSix, fromSeven] = await Promise.all(
    [six, seven].map((text) => readTemplate(text.replaceAll("\n", " "), "r.jrxml")),
  );
  const withLooks = (template: object) =>
    JSON.stringify(template, (key, value) => (key === "lookIn" || key === "formatIn" ? value() : value));
  expect(withLooks(fromSix)).toEqual(withLooks(fromSeven));
  expect(JSON.parse(withLooks(fromSix)).sections.title.elements[0]).toMatchObject({
    adjust: "StretchHeight",
    formatIn: { style: { font: { sizePt: 7, bold: true, italic: true }, alignment: { x: 1, y: 0.5 } } },
  });
});

describe("bands", () => {
  const band = (tag: string, height: number, java = `"${tag}"`, attributes = "") =>
    `<${tag} height="${height}">${textField([0, 0, 200, 15], java, attributes)}</${tag}>`;

  test("come in order, and one that does not fit starts a page that knows the page count", async () => {
    const footer = band(
      "pageFooter",
      20,
      '"page " + $V{MASTER_CURRENT_PAGE} + " of " + $V{MASTER_TOTAL_PAGES}',
      'evaluationTime="Master"',
    );
    const details = `<detail>${band("band", 90, '"first"')}${band("band", 90, '"second on " + $V{PAGE_NUMBER}')}</detail>`;
    const report = jrxml(band("title", 20) + band("pageHeader", 20) + details + footer + band("summary", 20));
    expect(await reportTexts(report)).toEqual([
      "title\npageHeader\nfirst\npage 1 of 2",
      "pageHeader\nsecond on 2\nsummary\npage 2 of 2",
    ]);
  });

  test("keep the footer at the bottom, and are stacked in a PNG with a line between pages", async () => {
    const picture = await reportPicture(
      jrxml(
        `<title height="9"/><pageFooter height="10">${solidBox([0, 0, 50, 10])}</pageFooter><summary height="5">${solidBox([0, 0, 9, 5])}</summary>`,
        'summaryNewPage="true"',
      ),
    );
    expect([picture.width, picture.height]).toEqual([200, 401]);
    expect([
      picture.inkIn(0, 0, 200, 200).extent,
      picture.inkIn(0, 200, 200, 201).amount,
      picture.inkIn(0, 201).extent,
    ]).toEqual([[0, 190, 50, 200], 200, [0, 201, 9, 206]]);
  });

  test("that no page has room for are an error, not a silent cut", async () => {
    expect(await failureOf(printReport(jrxml(band("title", 201)), "pdf"))).toMatch(
      /^report.jrxml:2: the band, or something in it, is taller than the room on an empty page/,
    );
  });
});

describe("text", () => {
  test("stretches by whole lines, pushes what floats below it, and stretches its neighbours", async () => {
    const elements = [
      textField([0, 0, 30, 12], THREE_LINES, 'textAdjust="StretchHeight"'),
      solidBox([0, 20, 10, 5], "#000000", 'positionType="Float"'),
      solidBox([100, 20, 10, 5], "#000000", 'positionType="Float"'),
      solidBox([150, 0, 10, 12], "#000000", 'stretchType="ContainerHeight"'),
      solidBox([180, 25, 10, 5], "#000000", 'positionType="FixRelativeToBottom"'),
    ];
    const picture = await reportPicture(jrxml(`<title height="30">${elements.join("")}</title>`));
    // Three lines need 35 pt, which is 23 more.
    const extents = [
      [0, 36, 50],
      [100, 0, 110],
      [150, 0, 160],
      [180, 0, 190],
    ].map(([left, top, right]) => picture.inkIn(left, top, right).extent);
    expect(extents).toEqual([
      [0, 43, 10, 48],
      [100, 20, 110, 25],
      [150, 0, 160, 35],
      [180, 48, 190, 53],
    ]);
  });

  test("that is cut gives a warning, and ScaleFont makes it fit", async () => {
    const cut = jrxml(title(textField([0, 0, 30, 24], THREE_LINES)));
    expect(await reportTexts(cut)).toEqual(["1111\n2222"]);
    expect((await printReport(cut, "pdf")).warnings).toEqual([
      expect.stringMatching(/^report.jrxml:2: the text "1111 2222 3333" does not fit/),
    ]);
    expect(
      (await reportTexts(cut.replace("<element", '<element textAdjust="ScaleFont"')))[0].split(/\s/),
    ).toEqual(["1111", "2222", "3333"]);
  });

  test("breaks after a hyphen, not after a slash, and within a word only if it must", async () => {
    const lines = async (text: string) =>
      (await reportTexts(jrxml(title(textField([0, 0, 40, 100], `"${text}"`)))))[0]
        .split(/[\p{Cc}\ufffe]/u)
        .map((line) => line.replace("-", ""));
    expect(await lines("aaa-bbbb")).toEqual(["aaa", "bbbb"]);
    expect(await lines("11 aa/bb")).toEqual(["11", "aa/bb"]);
    expect(await lines("123456789")).toEqual(["123456", "789"]);
  });

  test("is aligned in its box, inside the padding, and can be turned", async () => {
    // The full block █ fills its cell: at 20 pt, 15.4 wide and 23.3 high.
    const block = async (attributes: string) =>
      (
        await reportPicture(
          jrxml(
            title(textField([0, 0, 100, 100], '"█"', `fontSize="20" ${attributes}`, '<box padding="10"/>')),
          ),
        )
      ).inkIn();
    for (const [attributes, x, y] of [
      ["", 17.7, 21.6],
      ['hTextAlign="Right" vTextAlign="Middle"', 82.3, 50],
      ['rotation="Left"', 21.6, 82.3],
    ] as const) {
      const centre = await block(attributes);
      expect(Math.hypot(centre.x - x, centre.y - y)).toBeLessThan(0.4);
    }
  });

  test("follows its pattern in the request's language, and a null prints as the template says", async () => {
    const fields = [
      textField([0, 0, 200, 15], "$P{n}", 'pattern="#,##0.0"'),
      textField([0, 20, 200, 15], "null"),
      textField([0, 40, 200, 15], "null", 'blankWhenNull="true"'),
    ];
    const report = jrxml(`<parameter name="n" class="java.lang.Double"/>${title(...fields)}`);
    expect(
      await reportTexts(report, { attributes: "n: !float {}", values: { n: "1234.56" }, lang: "de_DE" }),
    ).toEqual(["1.234,6\nnull"]);
  });

  test("from a request stays text", async () => {
    const text = '$P{x} <b>&amp; (\\) "%s"';
    const report = jrxml(`<parameter name="t"/>${title(textField([0, 0, 200, 15], "$P{t}"))}`);
    expect(await reportTexts(report, { attributes: "t: !string {}", values: { t: text } })).toEqual([text]);
  });

  test("in a font or with a character that we lack gives a warning", async () => {
    const { warnings } = await printReport(
      jrxml(title(textField([0, 0, 200, 15], '"a \u0378"', 'fontName="Cadastra"'))),
      "pdf",
    );
    expect(warnings).toEqual([
      expect.stringMatching(/no font "Cadastra", so DejaVu Sans/),
      expect.stringMatching(/no font has the character "\u0378"/),
    ]);
  });
});

test("what is painted past the page, and a misspelt attribute, give warnings; a box that only reaches past it does not", async () => {
  const report = jrxml(
    title(
      textField([150, 0, 99, 15], '"fits"'),
      textField([190, 20, 99, 15], '"does not"'),
      textField([0, 40, 99, 15], '"x"', 'fontsize="9"'),
    ),
  );
  expect((await printReport(report, "pdf")).warnings).toEqual([
    expect.stringMatching(/^report.jrxml:4: the attribute fontsize is not known/),
    expect.stringMatching(/^report.jrxml:3: this reaches past the edge of the page/),
  ]);
});

test("a blank line is removed, and what is below it moves up", async () => {
  const hidden = solidBox(
    [0, 10, 10, 30],
    "#000000",
    'removeLineWhenBlank="true"',
    expression("1 > 2", "printWhenExpression"),
  );
  expect((await reportPicture(jrxml(title(hidden, solidBox([50, 60, 10, 10]))))).inkIn().extent).toEqual([
    50, 30, 60, 40,
  ]);
});

test("styles cascade, and frames offset their children by their padding and draw their borders", async () => {
  const styles =
    '<style name="base" default="true" backcolor="#0000FF"/><style name="a" mode="Opaque"><box padding="10"><pen lineWidth="2" lineColor="#FF0000"/></box></style><style name="b" style="a"><box><leftPen lineWidth="0"/></box></style>';
  const picture = await reportPicture(
    jrxml(
      styles + title(element("frame", [20, 20, 100, 100], 'style="b"', solidBox([0, 0, 5, 5], "#00FF00"))),
    ),
  );
  expect([picture.at(30, 30), picture.at(29, 29), picture.at(50, 19), picture.at(19, 50)]).toEqual([
    [0, 255, 0, 255],
    [0, 0, 255, 255],
    [255, 0, 0, 255],
    WHITE,
  ]);
});

test("lines and ellipses", async () => {
  const picture = await reportPicture(
    jrxml(
      title(
        element("line", [0, 10, 50, 1]),
        element("ellipse", [100, 100, 80, 40], 'backcolor="black"', '<pen lineWidth="0"/>'),
      ),
    ),
  );
  expect(picture.inkIn(0, 0, 100, 50).extent).toEqual([0, 10, 50, 11]);
  expect(picture.inkIn(90, 90).amount / (Math.PI * 40 * 20)).toBeCloseTo(1, 2);
});

describe("images", () => {
  const withImage = (attributes: string, name = "logo.png") =>
    jrxml(title(element("image", [10, 10, 100, 30], attributes, expression(`"${name}"`))));

  test.each([
    ["", [10, 10, 25, 40]],
    ['hImageAlign="Right"', [95, 10, 110, 40]],
    ['scaleImage="FillFrame"', [10, 10, 110, 40]],
    ['scaleImage="Clip"', [10, 10, 30, 40]],
    ['scaleImage="RealSize"', [10, 10, 30, 50]],
  ])("with %s cover %j", async (attributes, extent) => {
    const report = withImage(attributes).replace('<title height="200"', '<title height="50"');
    expect(
      (await reportPicture(report, { files: { "logo.png": await solidPng(20, 40, [0, 0, 0]) } })).inkIn()
        .extent,
    ).toEqual(extent);
  });

  test("that are missing fail the job, or give a warning if the template allows", async () => {
    expect(await failureOf(printReport(withImage(""), "pdf"))).toMatch(
      /^report.jrxml:2: the app has no file "logo.png"/,
    );
    expect((await printReport(withImage('onErrorType="Blank"'), "pdf")).warnings).toEqual([
      expect.stringMatching(/no file "logo.png", so the image is left out/),
    ]);
  });
});

describe("subreports", () => {
  const rows =
    jrxml(`<parameter name="a"/><parameter name="b">${expression('"default"', "defaultValueExpression")}</parameter>
    <detail><band height="15">${textField([0, 0, 200, 15], '$P{a} + " " + $P{b} + " " + $V{REPORT_COUNT}')}</band></detail>`);
  const calling = (source: string, more = "") =>
    jrxml(
      `<title height="40">${element("subreport", [0, 0, 200, 10], "", more + expression(source))}${textField([0, 10, 200, 15], '"after"', 'positionType="Float"')}</title>`,
    );

  test("get parameters and records, and grow", async () => {
    const parameters = `<parameter name="a">${expression('"given"')}</parameter><parameter name="b">${expression("null")}</parameter>`;
    const report = calling(
      '"parts/rows.jasper"',
      parameters + expression("new JREmptyDataSource(2)", "dataSourceExpression"),
    );
    const options = { files: { "parts/rows.jrxml": rows } };
    expect(await reportTexts(report, options)).toEqual(["given default 1\ngiven default 2\nafter"]);
    expect((await reportPicture(report, options)).inkIn().extent[3]).toBeGreaterThan(35);
  });

  test("with no records print nothing", async () => {
    expect(await reportTexts(calling('"rows.jasper"'), { files: { "rows.jrxml": rows } })).toEqual(["after"]);
  });

  test("may not include themselves for ever, or come from outside the app", async () => {
    const endless = calling('"report.jasper"', expression("new JREmptyDataSource()", "dataSourceExpression"));
    expect(await failureOf(printReport(endless, "pdf"))).toMatch(/nested over 64 deep/);
    expect(await failureOf(printReport(calling(`"data:,${encodeURIComponent(rows)}"`), "pdf"))).toMatch(
      /the app has no template/,
    );
  });
});

test("two maps are wired by prefix and mapper, and each has its own mapContext", async () => {
  const map = "!map { width: 72, height: 72, maxDpi: 300 }";
  const context = (name: string) =>
    `<parameter name="${name}" class="org.mapfish.print.attribute.map.MapfishMapContext"/>`;
  const java =
    '$P{leftMapContext}.getRoundedScaleDenominator() + " " + Math.round($P{other}.getScale().getDenominator()) + " " + $P{other}.getMapSize().width';
  const texts = await reportTexts(
    jrxml(context("leftMapContext") + context("other") + title(textField([0, 0, 200, 15], java))),
    {
      attributes: `leftMap: ${map}, second: ${map}`,
      processors:
        "!createMap { prefix: left }, !createMap { inputMapper: { second: map }, outputMapper: { mapContext: other } }",
      values: {
        leftMap: { center: [0, 0], scale: 12345, dpi: 72 },
        second: { center: [0, 0], scale: 777, dpi: 288 },
      },
    },
  );
  expect(texts).toEqual(["12000.0 777 288"]);
});

test("a template is read in the encoding that it declares or marks", async () => {
  const report = jrxml(title(textField([0, 0, 200, 15], '"Genève"')));
  const declared = Buffer.from(`<?xml version="1.0" encoding="ISO-8859-1"?>\r\n${report}`, "latin1");
  for (const bytes of [declared, Buffer.from(`\ufeff${report}`, "utf16le")])
    expect(await reportTexts(bytes)).toEqual(["Genève"]);
  const windows = Buffer.from(
    `<?xml version="1.0" encoding="windows-1252"?>${report.replace("Genève", "\x80 d\x92or")}`,
    "latin1",
  );
  expect(await reportTexts(windows)).toEqual(["€ d’or"]);
});

test("yes and no in a config are booleans only where one is wanted", async () => {
  const parameters = '<parameter name="word"/><parameter name="flag" class="java.lang.Boolean"/>';
  const report = jrxml(parameters + title(textField([0, 0, 200, 20], '$P{word} + " " + $P{flag}')));
  const attributes = "word: !string { default: no }, flag: !boolean { default: on }";
  expect(await reportTexts(report, { attributes })).toEqual(["no true"]);
});
