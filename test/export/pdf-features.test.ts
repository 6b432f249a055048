import { PDFArray, PDFDict, PDFDocument, PDFName, PDFRawStream, type PDFObject } from "pdf-lib";
import sharp from "sharp";
import { describe, expect, test } from "vitest";
import { boundsAt } from "../../src/drawing/bounds.js";
import { printedPage } from "../../src/drawing/printed-marks.js";
import { safeUrl } from "../../src/export/links.js";
import { srgbProfile } from "../../src/export/pdf/srgb-profile.js";
import { Warnings } from "../../src/warnings.js";
import { folderWith } from "../support/apps.js";
import { largestDifference, paintImage, readPdf, readPng } from "../support/pictures.js";
import { exportPages, frameAt, pageOf, pictureOfMarks, textAt } from "../support/printouts.js";
import { samplePages, square } from "../support/sample-document.js";

async function openPdf(...job: [Parameters<typeof exportPages>[1], Parameters<typeof exportPages>[2]?]) {
  const { data, warnings } = await exportPages("pdf", ...job);
  const pdf = await PDFDocument.load(data, { updateMetadata: false });
  const at = (object: PDFObject | undefined, ...keys: string[]): PDFObject | undefined =>
    keys.reduce((node, key) => (node as PDFDict | undefined)?.lookup(PDFName.of(key)), object);
  const items = (array?: PDFObject) =>
    ((array as PDFArray)?.asArray() ?? []).map((item) => pdf.context.lookup(item));
  const text = (string?: PDFObject) => (string as { decodeText(): string } | undefined)?.decodeText();
  /** The page from 1, and the point from its bottom left. */
  const view = (destination?: PDFObject) => {
    const [page, , x, y] = items(destination);
    return `${pdf.getPages().findIndex(({ node }) => node === page) + 1} ${x} ${y}`;
  };
  const xmp = Buffer.from((at(pdf.catalog, "Metadata") as PDFRawStream).contents).toString();
  return { data, warnings, pdf, at, items, text, view, xmp };
}

test.each([
  [{ url: " HTTPS://a.example/ä b?x=%20" }, "HTTPS://a.example/%C3%A4%20b?x=%20"],
  [{ url: "other.pdf#old", anchor: "new one" }, "other.pdf#new%20one"],
  [{ url: "../a:b.pdf", page: 3 }, "../a:b.pdf#page=3"],
  [{ url: "mailto:a@example.org" }, "mailto:a@example.org"],
  ...["javascript:x", "\u0001java\tScript:x", "data:text/html,x", "file:///a", "//host/a", "\\\\host\\a"].map(
    (url) => [{ url }, undefined] as const,
  ),
])("the link %j leads to %s", (link, address) => {
  const warnings = new Warnings();
  expect(safeUrl(link, warnings, "here")).toBe(address);
  expect(warnings.list()).toHaveLength(address ? 0 : 1);
});

test("links of elements and spans cover their places, and those that lead nowhere are told of", async () => {
  const linkAreas = () => [{ bounds: boundsAt(5, 32, 10, 8), link: { page: 2 } }];
  const { pdf, at, items, text, view, warnings } = await openPdf([
    pageOf(
      frameAt(
        20,
        10,
        textAt(0, 30, "a", { link: { url: "https://example.org/(a", tooltip: "Tip" }, linkAreas }),
      ),
      ...[{ anchor: "end" }, { anchor: "gone" }, { url: "javascript:x" }].map((link) =>
        textAt(0, 0, "b", { link }),
      ),
    ),
    pageOf(frameAt(20, 10, textAt(1, 2, "c", { anchor: { name: "end", bookmarkLevel: 0 } }))),
  ]);
  const links = items(at(pdf.getPage(0).node, "Annots"));
  expect(links.map((link) => items(at(link, "Rect")).join())).toEqual([
    "20,140,170,160",
    "25,150,35,158",
    "0,180,150,200",
  ]);
  expect([text(at(links[0], "A", "URI")), text(at(links[0], "Contents"))]).toEqual([
    "https://example.org/(a",
    "Tip",
  ]);
  expect([view(at(links[1], "Dest")), view(at(links[2], "Dest"))]).toEqual(["2 0 200", "2 21 188"]);
  const [name, destination] = items(at(pdf.catalog, "Names", "Dests", "Names"));
  expect([text(name), view(at(destination, "D"))]).toEqual(["end", "2 21 188"]);
  expect(warnings).toEqual([
    expect.stringContaining('no anchor "gone"'),
    expect.stringContaining("javascript:x"),
  ]);
});

test("the outline nests by level, with blank entries for those that are skipped", async () => {
  const levels = { A: 1, B: 3, C: 2, plain: 0, D: 1 };
  const { pdf, at, text } = await openPdf(
    Object.entries(levels).map(([name, bookmarkLevel]) =>
      pageOf(textAt(0, 0, "", { anchor: { name, bookmarkLevel } })),
    ),
  );
  const listed = (entry?: PDFObject): string =>
    entry ? `${text(at(entry, "Title"))}(${listed(at(entry, "First"))})${listed(at(entry, "Next"))}` : "";
  expect(listed(at(pdf.catalog, "Outlines", "First"))).toBe("A((B())C())D()");
});

test("the metadata are the same in Info and XMP, and the template fills in what the job leaves blank", async () => {
  const { pdf, xmp } = await openPdf([pageOf()], {
    metadata: { title: "<Zürich>" },
    properties: { "pdf.metadata.title": "lost", "pdf.metadata.author": "Survey" },
  });
  expect([pdf.getTitle(), pdf.getAuthor()]).toEqual(["<Zürich>", "Survey"]);
  expect(xmp).toContain(">&#60;Zürich&#62;</rdf:li>");
  expect(xmp).toContain("<rdf:li>Survey</rdf:li>");
  expect(xmp).not.toContain("pdfaid");
});

test("a key is left out of the format that excludes it, and of no other", async () => {
  const pages = [pageOf(frameAt(0, 0, { ...pictureOfMarks(square(0, 0)), key: "web only" }))];
  const inkOf = async (format: "pdf" | "png", exporter: string) => {
    const { data } = await exportPages(format, pages, {
      properties: { [`${exporter}.exclude.key.1`]: "web only" },
    });
    return (format === "pdf" ? (await readPdf(data))[0] : await readPng(data)).ink(9, 9);
  };
  expect([await inkOf("pdf", "pdf"), await inkOf("pdf", "html")]).toEqual([0, 1]);
  expect([await inkOf("png", "graphics2d"), await inkOf("png", "pdf")]).toEqual([0, 1]);
});

test.each(["pdf", "jpg", "svg", "html"] as const)("%s reads a page's marks once", async (format) => {
  let reads = 0;
  const page = {
    widthPt: 9,
    heightPt: 9,
    elements: [],
    get marks() {
      return [square(reads++, 0)];
    },
  };
  await exportPages(format, [page]);
  expect(reads).toBe(1);
});

test("more pages than a node of the page tree holds keep their order", async () => {
  const { pdf } = await openPdf(Array.from({ length: 1002 }, (_, index) => printedPage(10 + index, 10, [])));
  expect(pdf.getPages().map((page) => page.getWidth())).toEqual(
    Array.from({ length: 1002 }, (_, index) => 10 + index),
  );
});

describe("PDF/A", () => {
  const asking = (level: string, more = {}) => ({ properties: { "pdfa.conformance": level, ...more } });

  test("part 1 has no transparency, yet looks and reads like the plain PDF", async () => {
    const pages = await samplePages();
    const [plain, flat] = [await openPdf(pages), await openPdf(pages, asking("pdfa1a"))];
    expect(plain.data.toString("latin1")).toMatch(/\/SMask/);
    expect(flat.data.toString("latin1")).not.toMatch(/\/SMask|\/Transparency|\/ca /);
    expect(flat.xmp).toMatch(/part>1<.*conformance>A</s);
    const [before, after] = [await readPdf(plain.data, 4), await readPdf(flat.data, 4)];
    for (const index of [0, 1]) {
      expect(after[index].text).toBe(before[index].text);
      const [a, b] = await Promise.all(
        [before[index], after[index]].map(({ data, width, height }) =>
          sharp(data, { raw: { width, height, channels: 4 } })
            .resize(50, 50)
            .raw()
            .toBuffer(),
        ),
      );
      // A tenth of full contrast, over cells of 4 pt: edges may be smoothed otherwise, but nothing may go or fade.
      expect(largestDifference(a, b)).toBeLessThan(26);
    }
  });

  test("tags follow the template, across frames", async () => {
    const { pdf, at, items } = await openPdf(await samplePages(), { properties: { "pdf.tagged": "true" } });
    const listed = (tag?: PDFObject): string =>
      `${at(tag, "S")}${at(tag, "K") instanceof PDFArray ? `(${items(at(tag, "K")).map(listed).join("")})` : ""}`;
    expect(listed(at(pdf.catalog, "StructTreeRoot", "K"))).toBe(
      "/Document(/Part(/H1(/Span)/Figure/P/Link)/Part(/Table(/TR(/TD(/P/Link)/TD(/P)))))",
    );
  });

  test.each([
    ["pdfa2b", printedPage(200, 15_000, []), "3 to 14400 pt"],
    ["pdfa2a", pageOf(textAt(0, 0, "\ue123")), "private-use"],
    ["pdfa9z", pageOf(), "not supported"],
  ])("%s is not claimed where it is not met", async (level, page, cause) => {
    const { xmp, warnings } = await openPdf([page], asking(level));
    expect(xmp).not.toContain("pdfaid");
    expect(warnings).toEqual([expect.stringContaining(cause)]);
  });

  test("the app's profile is the output intent, unless it is none", async () => {
    const intentOf = async (profile: Uint8Array | string) => {
      const options = {
        ...asking("pdfa1b", { "pdfa.icc.profile.path": "p.icc" }),
        files: { "p.icc": profile },
      };
      const { pdf, at, items, text, warnings } = await openPdf([pageOf()], options);
      return [text(at(items(at(pdf.catalog, "OutputIntents"))[0], "Info")), ...warnings];
    };
    expect(await intentOf(srgbProfile())).toEqual(["p.icc"]);
    expect(await intentOf("text")).toEqual(["sRGB", expect.stringContaining("so sRGB stands in")]);
  });

  test("Little CMS finds that our profile is sRGB", async () => {
    const image = () => paintImage(64, 1, (x) => [4 * x, (40 * x) % 256, 255 - 4 * x]).removeAlpha();
    const path = `${folderWith({ "ours.icc": srgbProfile() })}/ours.icc`;
    const converted = await image().withIccProfile(path).png().toBuffer();
    expect((await sharp(converted).metadata()).icc).toEqual(srgbProfile());
    const pixels = await sharp(converted, { ignoreIcc: true }).raw().toBuffer();
    expect(largestDifference(pixels, await image().raw().toBuffer())).toBeLessThanOrEqual(2);
  });
});
