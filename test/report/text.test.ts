import { readFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { boundsAt } from "../../src/drawing/bounds.js";
import { rgb, type TextMark } from "../../src/drawing/marks.js";
import type { PrintedText } from "../../src/drawing/printed.js";
import { nextBreak } from "../../src/report/leaves/line-breaking.js";
import { leaf } from "../support/leaves.js";
import { element, textField } from "../support/reports.js";

const { sets, breaks } = JSON.parse(
  readFileSync(new URL("../fixtures/report-text.json", import.meta.url), "utf8"),
) as {
  sets: { texts: string[]; elements: string[]; answers: [number, number, ...string[]][] }[];
  breaks: [string, string][];
};
const field = (box: number[], attributes = "", more = "") => leaf(textField(box, "$F{t}", attributes, more));
const marksOf = (text: PrintedText) => text.marks().filter((mark): mark is TextMark => mark.kind === "text");
const wording = ({ spans }: PrintedText) => spans.map(({ text }) => text).join("");

describe("beside JasperReports", () => {
  it("a line may end where Java lets it, but for a no-break space after an apostrophe", () => {
    const differing = breaks.filter(([text, expected]) => {
      const found = [];
      for (let at = 0; at < text.length;) found.push((at = nextBreak(text, at, text.length)));
      return found.join(" ") !== expected;
    });
    expect(differing.map(([text]) => text.includes("'\u00a0"))).toEqual([true, true, true]);
  });

  it("texts have the same heights and lines", async () => {
    const differing = [];
    for (const { texts, elements, answers } of sets) {
      for (const [column, xml] of elements.entries()) {
        for (const [row, text] of texts.entries()) {
          const [heightPt, , ...lines] = answers[row * elements.length + column];
          const printed = await leaf(xml).text(text);
          // JasperReports does not record the line breaks that a list makes, nor blank lines before a suffix.
          const isListed = text.includes("<li>");
          const joined = (all: string[]) =>
            isListed
              ? all.join("").replaceAll(" ", "")
              : all
                  .map((line) => line.replace(/ +$/, ""))
                  .join("|")
                  .replace(/\|+$/, "")
                  .replace(/\|+\.\.\.$/, "...");
          if (printed.bounds.maxY !== heightPt || joined(printed.lines()) !== joined(lines))
            differing.push(
              `${/width="\d+"/.exec(xml)![0]} ${/truncate[\w.]+/.exec(xml)?.[0] ?? ""} ${text.slice(0, 4)}`,
            );
        }
      }
    }
    // What still differs: a first tab stop beyond the element, and tabs in a truncated line.
    expect(differing).toEqual([
      'width="23"  \tsta',
      'width="100" truncate.at.char a\tb\t',
      'width="100" truncate.suffix a\tb\t',
    ]);
  });

  it("scripts and bullets stand where they do in its PDF", async () => {
    const text = await field([0, 0, 300, 100], 'fontSize="20" markup="styled"').text(
      "H<sup>H</sup>H<sub>H</sub><ul><li>one</li></ul><ol><li>two</li></ol>",
    );
    const [first, ...others] = marksOf(text);
    const expected = [
      [15.02, -6.67],
      [25.03, 0],
      [40.05, 6.67],
      [28.22, 23.29],
      [50, 23.29],
      [20.94, 46.57],
      [50, 46.57],
    ];
    const placed = others.flatMap(({ xPt, baselinePt }) => [xPt, baselinePt - first.baselinePt]);
    expect(placed).toHaveLength(2 * expected.length);
    // Its PDF cuts each advance down to a thousandth of the size, which is 0.02 pt for each of three letters.
    expected.flat().forEach((value, index) => expect(Math.abs(placed[index] - value)).toBeLessThan(0.06));
  });
});

describe("a text that stretches", () => {
  const grows = 'textAdjust="StretchHeight"';

  it("splits between lines and loses nothing, with its anchor on the first part", async () => {
    const whole = Array.from({ length: 400 }, (_, index) => `word${index}`).join(" ");
    const anchor = '<anchorNameExpression>"a"</anchorNameExpression>';
    let content = await field([0, 0, 100, 12], grows, anchor).content(whole);
    const parts: PrintedText[] = [];
    for (;;) {
      const { heightPt, rest, print } = content.fit({ availablePt: 50, canGrow: true, isLastChance: false })!;
      expect(heightPt).toBeLessThanOrEqual(50);
      parts.push(print(boundsAt(0, 0, 100, heightPt)) as PrintedText);
      if (!rest) break;
      content = rest;
    }
    expect(parts.map(wording).join("")).toBe(whole);
    expect(parts[0].lines()).toHaveLength(4);
    expect(parts.filter((part) => part.anchor)).toEqual([parts[0]]);
  });

  it("asks once to be moved if no line fits, and is then cut with a warning", async () => {
    const { content, warnings } = field([0, 0, 100, 5], grows);
    const room = { availablePt: 8, canGrow: true };
    expect((await content("a")).fit({ ...room, isLastChance: false })).toBeUndefined();
    (await content("a")).fit({ ...room, isLastChance: true })!.print(boundsAt(0, 0, 100, 5));
    expect(warnings.list()).toEqual([expect.stringContaining("does not fit its box")]);
  });

  it("breaks text in other scripts within its width", async () => {
    for (const words of ["東京都の地図を印刷します。", "السلام عليكم ورحمة الله ", "नई दिल्ली का नक्शा "]) {
      const text = await field([0, 0, 70, 12], grows).text(words.repeat(3));
      expect(text.lines().length).toBeGreaterThan(2);
      for (const { xPt, glyphs } of marksOf(text)) expect(xPt + glyphs.at(-1)!.xPt).toBeLessThan(70);
    }
  });
});

it("justified lines reach the right edge, but for the last", async () => {
  // Every character of this font is 1233/2048 em wide.
  const text = await field([0, 0, 60, 40], 'fontName="DejaVu Sans Mono" hTextAlign="Justified"').text(
    "aa bb cc ddd e",
  );
  const characterPt = 12330 / 2048;
  expect(marksOf(text).map(({ xPt }) => xPt)).toEqual(
    [0, 30 - characterPt, 60 - 2 * characterPt, 0].map((xPt) => expect.closeTo(xPt, 4) as number),
  );
});

describe("markup", () => {
  const marked = (markup: string, text: string) => field([0, 0, 300, 60], `markup="${markup}"`).text(text);

  it("gives spans their styles", async () => {
    const { spans } = await marked(
      "html",
      '<span style="color:#f00; font-size:14px">a<b>b</b></span><s>c</s>',
    );
    expect(spans).toMatchObject([
      { text: "a", style: { color: rgb(0xff0000), font: { sizePt: 18, bold: false } } },
      { text: "b", style: { color: rgb(0xff0000), font: { sizePt: 18, bold: true } } },
      { text: "c", style: { color: rgb(0), isStruckThrough: true, font: { sizePt: 10 } } },
    ]);
  });

  it.each(["html", "styled"])("%s gives a link the area of its words", async (markup) => {
    const text = await marked(markup, 'a<br/><a href="https://example.org/?a&amp;b">link</a>');
    const [{ link, bounds }] = text.linkAreas!();
    expect(link).toEqual({ url: "https://example.org/?a&b" });
    expect([bounds.minX, bounds.minY, bounds.maxY]).toEqual([
      0,
      expect.closeTo(11.64, 2),
      expect.closeTo(23.28, 2),
    ]);
  });

  it("is text in an element that has none", async () => {
    expect(wording(await marked("none", "<b>a</b>"))).toBe("<b>a</b>");
  });

  it("warns of a picture that it leaves out", async () => {
    const { text, warnings } = field([0, 0, 300, 60], 'markup="html"');
    expect(wording(await text('a<img src="b.png">c'))).toBe("ac");
    expect(warnings.list()).toEqual([expect.stringContaining("<img>")]);
  });

  it("rtf is refused when the template loads", () => {
    expect(() => leaf(element("staticText", [0, 0, 9, 9], 'markup="rtf"'))).toThrow(/t.jrxml:1.*rtf/);
  });
});

it("an unknown font gives a warning though pdfFontName names one that we have", async () => {
  const { text, warnings } = field([0, 0, 99, 20], 'fontName="Nowhere" pdfFontName="Times-Roman"');
  await text("a");
  expect(warnings.list()).toEqual(['t.jrxml:1: there is no font "Nowhere", so Tinos stands in']);
});
