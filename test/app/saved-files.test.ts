import { describe, expect, test } from "vitest";
import { print } from "../../src/index.js";
import { decodeText } from "../../src/text-decoding.js";
import { folderWith } from "../support/apps.js";
import { readPdf } from "../support/pictures.js";

const WORDS = ["Réglé €", "Modèle œ", "Süßes’", "Genève"];
const text = (y: number, java: string) =>
  `<element kind="textField" x="0" y="${y}" width="200" height="20"><expression>${java}</expression></element>`;

/** One word from each of the config, the template, the bundle and the GeoJSON, and one from each style language. */
const FILES: Record<string, string> = {
  "config.yaml": `resourceBundle: textes
templates:
  main: !template
    reportTemplate: modèles\\ma page.jrxml
    attributes:
      title: !string { default: ${WORDS[0]} }
      map: !map { width: "300", height: "200", maxDpi: "72" }
    processors: [!createMap {}]
`,
  "modèles/ma page.jrxml": `<?xml version="1.0" encoding="UTF-8"?>
<jasperReport name="page">
  <parameter name="title"/><parameter name="mapSubReport"/>
  <title height="300">${text(0, "$P{title}")}${text(20, `"${WORDS[1]}"`)}${text(40, "$R{word}")}
    <element kind="subreport" x="0" y="60" width="300" height="200"><expression>$P{mapSubReport}</expression></element>
  </title>
</jasperReport>`,
  "textes.properties": `word=${WORDS[2]}\nother=a\n`,
  "données/lieux.geojson": `{"type": "Feature", "properties": {"name": "${WORDS[3]}"},\n"geometry": {"type": "Point", "coordinates": ["150", "100"]}}`,
  "style.json": `{"version": "2", "*": {"symbolizers":\n[{"type": "text", "label": "à \${n}", "n": "1", "labelYOffset": "40"}]}}`,
  "style.sld": `<StyledLayerDescriptor><NamedLayer><UserStyle><FeatureTypeStyle><Rule>
    <TextSymbolizer><Label>Où:<PropertyName>name</PropertyName></Label></TextSymbolizer>
  </Rule></FeatureTypeStyle></UserStyle></NamedLayer></StyledLayerDescriptor>`,
};

const layers = ["style.sld", "style.json"].map((style) => ({
  type: "geojson",
  geoJson: "données\\lieux.geojson",
  style,
}));
const SPEC = { layout: "main", attributes: { map: { bbox: ["0", "0", "300", "200"], dpi: "72", layers } } };

const windows = (content: string) =>
  Buffer.from(content.replace("€", "\x80").replace("œ", "\x9c").replace("’", "\x92"), "latin1");

test.each<[string, (content: string) => Uint8Array | string, number, string?]>([
  ["as they are", (content) => content, 0],
  ["with a byte-order mark and CRLF", (content) => `\ufeff${content.replaceAll("\n", "\r\n")}`, 0],
  ["as UTF-16", (content) => Buffer.from(`\ufeff${content}`, "utf16le"), 0],
  ["as big-endian UTF-16 with no mark", (content) => Buffer.from(content, "utf16le").swap16(), 0],
  // The GeoJSON warns for each of its two layers. The bundle does not, since that is its usual encoding.
  ["as Windows-1252", windows, 6],
  ["with their names' accents apart, as a Mac has them", (content) => content, 0, "NFD"],
])("an app's files print the same %s", async (_, save, warningCount, form = "NFC") => {
  const files = Object.entries(FILES).map(([name, content]) => [name.normalize(form), save(content)]);
  const { data, warnings } = await print({ config: folderWith(Object.fromEntries(files)), spec: SPEC });
  const [page] = await readPdf(data);
  expect(page.text.split("\n")).toEqual([...WORDS.slice(0, 3), "à 1", "Où:Genève"]);
  expect(warnings).toEqual(Array(warningCount).fill(expect.stringMatching(/:\d+: .* read as Windows-1252/)));
});

describe("text whose code page cannot be told is refused, with its line", () => {
  test.each([
    ["Cyrillic", "\xcc\xee\xf1\xea\xe2\xe0"],
    ["Polish", "Wroc\xb3aw"],
    ["Shift JIS", "\x93\x8c\x8b\x9e\x82\xcc\x82\xbf"],
    ["UTF-8 and Latin-1 together", "Gen\xe8ve, Z\xc3\xbcrich"],
  ])("%s", (_, bytes) => {
    const read = () => decodeText(Buffer.from(`a:\n${bytes}`, "latin1"), { origin: "app", place: "f" });
    expect(read).toThrow(
      /^f:2: the text is not valid UTF-8, and its code page cannot be told. Save it as UTF-8/,
    );
  });
});

test("UTF-8 under an old declaration is still UTF-8, and UTF-32 is named", () => {
  const read = (bytes: Buffer) => decodeText(bytes, { origin: "app", place: "f" });
  expect(read(Buffer.from('<?xml version="1.0" encoding="ISO-8859-1"?>è'))).toMatch(/>è$/);
  expect(() => read(Buffer.from([0xff, 0xfe, 0, 0, 0x61, 0, 0, 0]))).toThrow(/UTF-32 is not supported/);
});
