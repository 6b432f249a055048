import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { checkApp } from "../../src/app/check/check-app.js";
import { print } from "../../src/index.js";
import { decodeText } from "../../src/text-decoding.js";
import { folderWith, MAP_CONFIG, mapRequest } from "../support/apps.js";
import { readPdf } from "../support/pictures.js";
import { serviceWith } from "../support/service.js";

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

test("a check warns of each file whose encoding is guessed, at its first such line", async () => {
  const files = { ...FILES, "requestData.json": JSON.stringify(SPEC, null, 1) };
  const folder = folderWith(
    Object.fromEntries(Object.entries(files).map(([name, text]) => [name, windows(text)])),
  );
  const { problems } = await checkApp(join(folder, "config.yaml"));
  const expected = Object.entries(files)
    .filter(([file]) => !file.endsWith(".properties"))
    .map(
      ([file, text]) => `warning ${file}:${text.split("\n").findIndex((line) => /[^ -~]/.test(line)) + 1}`,
    );
  expect(problems.map(({ severity, file, line }) => `${severity} ${file}:${line}`).sort()).toEqual(
    expected.sort(),
  );
});

test("every print is warned of its config's encoding, not only the one that loads it", async () => {
  const config = join(folderWith({ "config.yaml": windows(`# Genève${MAP_CONFIG}`) }), "config.yaml");
  for (let count = 0; count < 3; count++)
    expect((await print({ config, spec: mapRequest({}) })).warnings).toEqual([
      expect.stringMatching(/^config.yaml:1: .*Windows-1252/),
    ]);
});

describe("the service reads a request", () => {
  const APP = {
    "config.yaml": `templates:
  main: !template
    reportTemplate: page.jrxml
    attributes: { title: !string {} }`,
    "page.jrxml": `<jasperReport name="page"><parameter name="title"/>
      <title height="20">${text(0, "$P{title}")}</title></jasperReport>`,
  };
  const titled = (title: string) => `{"layout": "main", "attributes": {"title": "${title}"}}`;
  const asForm = (title: string) => `spec=${encodeURIComponent(titled("TITLE")).replace("TITLE", title)}`;
  const GUESSED = [expect.stringMatching(/^request:1: .*read as Windows-1252/)];

  test.each([
    ["in Windows-1252, with a warning", windows(titled("Réglé €")), "", "Réglé €", GUESSED],
    ["too large for the main thread", windows(titled("Réglé") + " ".repeat(50_000)), "", "Réglé", GUESSED],
    ["from a form in Windows-1252", asForm("R%E9gl%E9+%80"), "", "Réglé €", GUESSED],
    ["from a form with a stray % and bare accents", asForm("Łódź+100%"), "", "Łódź 100%", undefined],
    [
      "in the charset that it names",
      windows(titled("Wroc\xb3aw")),
      "; charset=ISO-8859-2",
      "Wrocław",
      undefined,
    ],
    ["from a form in that charset", asForm("Wroc%B3aw"), '; charset="iso-8859-2"', "Wrocław", undefined],
    ["in UTF-8 whatever it names", titled("Réglé"), "; charset=ISO-8859-1", "Réglé", undefined],
  ])("%s", async (_, body, charset, title, warnings) => {
    const { origin, call, ended } = await serviceWith(APP);
    const headers = { "Content-Type": `text/plain${charset}` };
    const answer = await fetch(`${origin}/print/report.pdf`, { method: "POST", headers, body });
    const { statusURL, downloadURL } = await answer.json();
    expect((await ended(statusURL)).warnings).toEqual(warnings);
    const [page] = await readPdf(Buffer.from(await (await call(downloadURL)).arrayBuffer()));
    expect(page.text).toBe(title);
  });

  test("from an address in Windows-1252", async () => {
    const { call } = await serviceWith(APP);
    const answer = await call('/pdf/print.pdf?spec={"layout":"main","title":"R%E9gl%E9+%2B","pages":[{}]}');
    expect(answer.headers.get("X-Print-Warnings")).toMatch(/^1;/);
    expect((await readPdf(Buffer.from(await answer.arrayBuffer())))[0].text).toBe("Réglé +");
  });

  test("and counts the blank lines before a mistake", async () => {
    const { origin } = await serviceWith(APP);
    const answer = await fetch(`${origin}/print/report.pdf`, { method: "POST", body: "\n\n{]}" });
    expect(await answer.text()).toContain("request:3:2: the JSON cannot be read");
  });
});

describe("true and false", () => {
  /** At 60° N, Web Mercator doubles lengths, so a true 1:10,000 is about a nominal 1:20,000. */
  async function nominalScale(config: string, fields: object) {
    const spec = mapRequest({ center: [0, 8399738], scale: 10_000, ...fields });
    const { scales, warnings } = await print({ config: folderWith({ "config.yaml": config }), spec });
    return [Math.round(scales[0].nominalDenominator / 1000), warnings];
  }

  test("yes is true in a config's default, as in YAML 1.1", async () => {
    const config = MAP_CONFIG.replace("maxDpi", "default: { useGeodeticCalculations: yes }, maxDpi");
    expect(await nominalScale(config, {})).toEqual([20, []]);
  });

  test.each([
    ["TRUE", 20, 0],
    ["false", 10, 0],
    [0, 10, 0],
    [1, 10, 1],
    ["ture", 10, 1],
  ])("%j gives 1:%i,000 with %i warnings", async (useGeodeticCalculations, thousands, count) => {
    const warning = expect.stringMatching(/^attributes.map.useGeodeticCalculations: .* counts as false/);
    expect(await nominalScale(MAP_CONFIG, { useGeodeticCalculations })).toEqual([
      thousands,
      Array(count).fill(warning),
    ]);
  });
});
