import { describe, expect, test } from "vitest";
import { dateFormat, numberFormat } from "../../../src/export/office/xlsx/patterns.js";
import { descendants } from "../../../src/xml.js";
import { a4, exported, picture, text } from "./support.js";

const row = (index: number): [number, number, number, number] => [20, 20 + 20 * index, 200, 20];

describe.each(["xlsx", "docx", "odt"] as const)("%s", (format) => {
  test("markup and control characters stay text, or are left out", async () => {
    const hostile = '</t>&amp;"]]>\0\x0b\ud800\uffff!';
    const style = { font: { family: hostile, sizePt: 10 } };
    const link = { url: "https://example.org/?a=1&b=2", tooltip: hostile };
    const page = a4(
      text(row(0), hostile, { style, link, anchor: { name: hostile, bookmarkLevel: 1 } }),
      text(row(0), hostile, { style }),
    );
    const { all } = await exported(format, [page], hostile);
    const texts = (
      format === "odt"
        ? all("h")
            .flatMap((heading) => [...descendants(heading)])
            .concat(all("p"))
        : all("t")
    ).map((one) => one.text);
    expect([...texts.filter(Boolean), all("title")[0].text]).toEqual(Array(3).fill('</t>&amp;"]]>!'));
  });

  test("a picture is kept once, and has its size on paper", async () => {
    const { entries, all } = await exported(format, [
      a4(picture([10, 10, 144, 72])),
      a4(picture([50, 50, 144, 72])),
    ]);
    expect(Object.keys(entries).filter((name) => name.endsWith(".png"))).toHaveLength(1);
    // 914,400 EMU are an inch.
    const size =
      format === "odt" ? { "svg:width": "144pt", "svg:height": "72pt" } : { cx: "1828800", cy: "914400" };
    const frames = all({ xlsx: "ext", docx: "extent", odt: "frame" }[format]);
    expect(frames.length).toBeGreaterThanOrEqual(2);
    for (const { attributes } of frames) expect(attributes).toMatchObject(size);
  });

  test("links lead to bookmarks that exist, and the others are left out with a warning", async () => {
    const links = [{ anchor: "A 1" }, { page: 2 }, { anchor: "nowhere" }, { url: "javascript:alert(1)" }];
    const { all, warnings } = await exported(format, [
      a4(...links.map((link, index) => text(row(index), "go", { link }))),
      a4(text(row(3), "here", { anchor: { name: "A 1", bookmarkLevel: 0 } })),
    ]);
    const values = (name: string, attribute: string) =>
      all(name)
        .map(({ attributes }) => attributes[attribute].replace("#", ""))
        .sort();
    const [goals, bookmarks] = {
      xlsx: () => [
        values("hyperlink", "location"),
        values("definedName", "name").filter((name) => !name.startsWith("_xlnm")),
      ],
      docx: () => [values("hyperlink", "w:anchor"), values("bookmarkStart", "w:name")],
      odt: () => [values("a", "xlink:href"), values("bookmark", "text:name")],
    }[format]();
    expect(goals).toHaveLength(2);
    expect(goals).toEqual(bookmarks);
    expect(warnings).toEqual([expect.stringContaining("nowhere"), expect.stringContaining("javascript:")]);
  });
});

test("an ODT starts with its media type, stored as OpenDocument demands", async () => {
  const { bytes } = await exported("odt", [a4()]);
  expect(Buffer.from(bytes).toString("latin1", 30, 77)).toBe(
    "mimetypeapplication/vnd.oasis.opendocument.text",
  );
});

test("a sheet has typed cells, and no text is a formula", async () => {
  const values = [
    { kind: "number", value: 1234.5, javaText: "1234.5", pattern: "#,##0.00" },
    // 18:00 in Zurich. 1 January 2024 is day 45,292, and July starts 182 days later.
    { kind: "date", epochMs: Date.UTC(2024, 6, 1, 16), timeZone: "Europe/Zurich", pattern: "dd.MM.yyyy" },
    { kind: "date", epochMs: Date.UTC(2024, 6, 1, 16), timeZone: "GMT-04:00" },
    { kind: "boolean", value: true },
    { kind: "number", value: 2 ** 63, javaText: "9223372036854775807" },
    undefined,
  ];
  const { all, warnings } = await exported("xlsx", [
    a4(...values.map((value, index) => text(row(index), "=1+_x0041_", { value }))),
  ]);
  expect(all("c").map(({ attributes }) => attributes.t)).toEqual([
    "n",
    "n",
    "n",
    "b",
    "inlineStr",
    "inlineStr",
  ]);
  expect(all("v").map((one) => Number(one.text))).toEqual([1234.5, 45_474.75, 45_474.5, 1]);
  expect(all("t")[1].text).toBe("=1+_x005F_x0041_");
  expect(all("cellXfs")[0].children[Number(all("c")[5].attributes.s)].attributes.quotePrefix).toBe("1");
  expect(warnings).toEqual([expect.stringContaining("more than 15 digits")]);
});

test.each([
  ["#,##0.00", 5, "#,##0.00"],
  ["#,###", 0, "#,##0"],
  ["0.##", 5, "0"],
  ["0.##", 5.25, "0.##"],
  ["0.0%", 0.5, "0.0%"],
  ["0 '%' m²", 5, '0" % m²"'],
  ["$#,##0.00;(#)", -5, '"$"#,##0.00;"("#,##0.00")"'],
  ["0.00E00", 5, "0.00E+00"],
  ["¤0", 5, undefined],
])("the number pattern %s for %d is %s", (pattern, value, code) => {
  expect(numberFormat(pattern, value)).toBe(code);
});

test.each([
  ["yyyy-MM-dd'T'HH:mm:ss.SSS", 'yyyy"-"mm"-"dd"T"hh":"mm":"ss.000'],
  ["EEEE, d MMM yy h:mm a", 'dddd", "d" "mmm" "yy" "h":"mm" "AM/PM'],
  ["hh:mm", undefined],
  ["HH:mm z", undefined],
])("the date pattern %s is %s", (pattern, code) => {
  expect(dateFormat(pattern)).toBe(code);
});
