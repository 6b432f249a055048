// Writes test/fixtures/report-text.json: how JasperReports breaks and sizes texts, and where Java lets a line end.
//
//   npx tsx test/oracles/ask-text.ts
import { execFileSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { fillWithJasper, inScratchFolder, JAVA_SETTINGS } from "./jasper.js";

const PLAIN = [
  "",
  " ",
  "Word",
  "The parcel lies in zone W3, north-east of the river (see plan 12/b); its area is 1,250.75 m².",
  "Öffentlich-rechtliche Eigentumsbeschränkungen: Grundwasserschutzzone S2 gemäß Art. 20 Abs. 1–3 GSchG",
  "L'échelle est de 1:25'000 ; « données » © l’État, 12\u00a0% du total, coût $1,200.50 ou -3.5 €.",
  "https://maps.example.org/theme/cadastre?lang=de&zoom=12&layers=a,b,c#top and name@example.org",
  "one\ntwo words here\n\nfour\n",
  "\n\nafter two blank lines   \n   indented and    spread   out   ",
  "ends in blank lines\n\n\n",
  "a\tb\tlonger than a stop\tc\t\td 12.5\te",
  "\tstarts with a tab and goes on for some more words\t",
  "Donaudampfschifffahrtsgesellschaftskapitänswitwenrentenauszahlungsstelle ja",
  'She said "stop--now!" and/or left... why? [1] {x} a_b a+b=c soft\u00adhyphen\u00adated non\u2011breaking',
  "Кадастровый план территории — участок № 77:01:0001. Χάρτης της περιοχής",
];
const STYLED = [
  "Plain <b>bold words that go on</b> and <i>italic</i>, <u>under</u>lined m<sup>2</sup> H<sub>2</sub>O",
  'small <font size="18">large words in the middle</font> small again and again and again<br/>next',
  '<style fontName="DejaVu Serif" size="7" isBold="true">serif and bold, for some words</style> &amp; more',
  '<a href="http://example.org">a link that runs over the end of its line</a>\n\nlast<br/>',
  "before<ul><li>first entry with several words</li><li>second<ol><li>inner entry</li></ol></li></ul>after",
  "a<li>bare entry</li><li>another</li>b",
  "a bare & makes <b>all of it</b> literal",
  "an <p>unknown</p> tag",
];
const HTML = [
  "no tags,   so\nkept",
  "  a  <b> b </b>  c\nd <br> e<br><br>f<br>",
  "<b>Name: </b><br>value <i>with </i> <br>spaces<br><br>",
  "<p>first paragraph of a few words</p><p>second</p>loose<div>block</div>e<p></p>f",
  "<h1>Title</h1><strong>strong words</strong> <em>and others</em> <s>struck</s> x<sup>2</sup>",
  '<font size="5">big words</font> <font size="-1">less</font> <font face="DejaVu Serif">serif words here</font>',
  '<span style="font-size:14px">pixels</span> <span style="font-size: 7pt; font-weight: bold">points and bold</span>',
  "intro<ul><li>first entry with several words<li>second</ul><ol><li>one</li></ol>end",
  "<table><tr><td>a</td><td>b</td></tr><tr><td>c</td></tr></table>d",
  "Caf&eacute; &amp; bar&nbsp;&#8364; R & D <a href='http://example.org'>link</a> <!-- unseen -->",
  "<html><body><p>one<br></p><p>two</p>\n<div><div>three</div></div></body></html>",
];

const GROWS = 'height="8" textAdjust="StretchHeight"';
const property = (name: string, value: string) =>
  `<property name="net.sf.jasperreports.text.truncate.${name}" value="${value}"/>`;
const field = (attributes: string, inner = "") =>
  `<element kind="textField" x="0" y="0" ${attributes.includes("fontName") ? "" : 'fontName="DejaVu Sans" '}${attributes}>${inner}<expression>$F{t}</expression></element>`;
const widths = (attributes: string, ...widthsPt: number[]) =>
  widthsPt.map((width) => field(`width="${width}" ${GROWS} ${attributes}`));

const SETS = [
  {
    texts: PLAIN,
    elements: [
      ...widths("", 23, 57, 90, 131, 200, 333),
      ...widths('fontName="DejaVu Serif" fontSize="8.5" bold="true"', 64, 150),
      ...widths('fontName="DejaVu Sans Mono" fontSize="13" italic="true"', 111),
      ...["1_1_2", "Double", "Proportional", "Fixed", "AtLeast"].map((spacing) =>
        field(
          `width="120" ${GROWS}`,
          `<paragraph lineSpacing="${spacing}" lineSpacingSize="${spacing === "Proportional" ? 0.8 : 12}"/>`,
        ),
      ),
      field(
        `width="140" ${GROWS}`,
        '<box padding="3" leftPadding="9"/><paragraph leftIndent="7" rightIndent="11" firstLineIndent="20" spacingBefore="4" spacingAfter="6"/>',
      ),
      field(
        `width="160" ${GROWS}`,
        '<paragraph tabStopWidth="25"><tabStop position="30" alignment="Left"/><tabStop position="130" alignment="Right"/></paragraph>',
      ),
      field('width="100" height="11"'),
      field('width="100" height="24"'),
      field('width="30" height="100" rotation="Left"', '<box topPadding="8" leftPadding="2"/>'),
      field('width="100" height="24"', property("at.char", "true")),
      field('width="100" height="24"', property("suffix", "...")),
      field('width="100" height="24"', property("at.char", "true") + property("suffix", "...")),
      field('width="100" height="24" fontSize="14" textAdjust="ScaleFont"'),
      field('width="150" height="40" fontSize="20" textAdjust="ScaleFont"'),
    ],
  },
  { texts: STYLED, elements: widths('markup="styled"', 125, 170, 400) },
  { texts: HTML, elements: widths('markup="html"', 95, 170, 400) },
];

function askJasper(folder: string) {
  const jobs = SETS.map(({ texts, elements }, index) => {
    const template = join(folder, `${index}.jrxml`);
    const band = `<detail><band height="100">${elements.join("")}</band></detail>`;
    const head = '<field name="t" class="java.lang.String"/>';
    writeFileSync(
      template,
      `<jasperReport name="t" language="java" ignorePagination="true">${head}${band}</jasperReport>`,
    );
    return { template, rows: texts.map((t) => ({ t })) };
  });
  return fillWithJasper(jobs).map(({ pages, error }, index) => {
    if (error) throw new Error(error);
    // For each text, and within that for each element.
    const answers = pages[0].elements.map(({ height, textHeight, lines }) => [
      height,
      Number(textHeight!.toFixed(2)),
      ...lines!,
    ]);
    return { ...SETS[index], answers };
  });
}

function askJava(folder: string) {
  const unit = fc.constantFrom(...Array.from("aab12  .,-/:?!()\"'$€%«»–\u00a0\u00ad\t地図。の_@"));
  const texts = fc.sample(fc.string({ unit, minLength: 14, maxLength: 14 }), { seed: 1, numRuns: 600 });
  const source = join(folder, "Breaks.java");
  writeFileSync(
    source,
    `class Breaks { public static void main(String[] none) throws Exception {
      for (String text : new String(System.in.readAllBytes(), "UTF-8").split("\\n")) {
        var breaks = java.text.BreakIterator.getLineInstance();
        breaks.setText(text);
        for (int at; (at = breaks.next()) > 0; ) System.out.print(at + " ");
        System.out.println();
      } } }`,
  );
  const lines = execFileSync("java", [...JAVA_SETTINGS, source], {
    input: texts.join("\n"),
    encoding: "utf8",
  }).split("\n");
  return texts.map((text, index) => [text, lines[index].trim()]);
}

const fixture = inScratchFolder((folder) => ({ sets: askJasper(folder), breaks: askJava(folder) }));
writeFileSync(
  new URL("../fixtures/report-text.json", import.meta.url),
  `${JSON.stringify(fixture).replaceAll("],[", "],\n[")}\n`,
);
