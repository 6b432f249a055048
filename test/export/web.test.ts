import * as fontkit from "fontkit";
import sharp from "sharp";
import { expect, test } from "vitest";
import { descendants, parseXml } from "../../src/xml.js";
import { largestDifference, readPng } from "../support/pictures.js";
import { exportPages, pageOf, pictureOfMarks, textAt } from "../support/printouts.js";
import { samplePages, square } from "../support/sample-document.js";

test("librsvg, without our fonts, paints the SVG as we paint the PNG", async () => {
  const pages = await samplePages();
  const [svg, png] = [await exportPages("svg", pages), await exportPages("png", pages, { dpi: 288 })];
  expect(svg.data.toString()).toContain('width="200pt" height="401pt"');
  const [a, b] = await Promise.all(
    [sharp(svg.data, { density: 144 }), sharp(png.data)].map(async (image) =>
      sharp(await image.png().toBuffer())
        .removeAlpha()
        .resize(50, 100, { fit: "fill" })
        .raw()
        .toBuffer(),
    ),
  );
  // A tenth of full contrast, over cells of 4 pt.
  expect(largestDifference(a, b)).toBeLessThan(26);
});

test("pages are stacked with a line of whole pixels between them", async () => {
  const { data } = await exportPages("png", [pageOf(), pageOf(pictureOfMarks(square(0, 0)))], { dpi: 200 });
  const picture = await readPng(data);
  // 200 pt are 555.6 px, and 1 pt is 2.8 px.
  expect([picture.width, picture.height]).toEqual([555, 2 * 555 + 2]);
  expect([554, 555, 556, 557].map((y) => picture.ink(300, y))).toEqual([0, 1, 1, 0]);
  expect(picture.ink(9, 557)).toBe(1);
});

test.each(["svg", "html"] as const)("in %s, users' text stays text", async (format) => {
  const hostile = '"><script>a&b</script>]]>';
  const link = { url: `https://example.org/${hostile}`, tooltip: `${hostile}\0` };
  const page = pageOf(
    textAt(0, 0, hostile, { link, anchor: { name: hostile, bookmarkLevel: 0 } }),
    textAt(0, 30, "שלום", { link: { anchor: hostile } }),
    textAt(0, 60, "x", { link: { url: "javascript:x" } }),
    textAt(0, 90, "y", { link: { page: 1 } }),
  );
  const { data, warnings } = await exportPages(format, [page], {
    metadata: { title: hostile, author: hostile },
  });
  expect(data.toString()).not.toMatch(/<script|javascript:/);
  expect(warnings).toHaveLength(1);
  const sheet = /<svg id=.*?<\/svg>/s.exec(data.toString())![0].replaceAll("xlink:", "");
  const elements = [...descendants(parseXml(sheet, { origin: "app", place: format }))];
  const named = (name: string) => elements.filter((element) => element.name === name);
  expect(named("text").map(({ text }) => text)).toEqual([hostile, "שלום", "x", "y"]);
  expect(named("rect").map(({ attributes }) => attributes.id)).toContain(hostile);
  expect(named("a").map(({ attributes }) => decodeURIComponent(attributes.href))).toEqual([
    link.url,
    `#${hostile}`,
    "#page=1",
  ]);
});

test("HTML needs no other file, has the size of its paper, and holds just the letters that it uses", async () => {
  const html = (await exportPages("html", [pageOf(textAt(0, 0, "Zü"))])).data.toString();
  expect(html).toContain("default-src 'none'");
  expect(html).toContain("{size:200pt 200pt;margin:0}");
  const font = fontkit.create(Buffer.from(/font\/ttf;base64,([^)]+)/.exec(html)![1], "base64"));
  expect(String.fromCodePoint(...font.characterSet.filter((code: number) => code < 0xffff))).toBe("Zü");
});
