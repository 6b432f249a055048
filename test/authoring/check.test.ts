import { readdirSync, readFileSync } from "node:fs";
import { createServer } from "node:http";
import { once } from "node:events";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { checkApp } from "../../src/app/check/check-app.js";
import { folderWith } from "../support/apps.js";
import { ending, start } from "../support/command-line.js";

const STARTER = Object.fromEntries(
  readdirSync("starter").map((name) => [name, readFileSync(join("starter", name), "utf8")]),
);

type Edit = [file: string, right: string, wrong: string];
/** The text on the line at fault, and part of what is said of it. */
type Expected = [file: string, onLine: string, problem: string, severity?: string];

function starterWith(edits: Edit[], others: Record<string, string> = {}) {
  const files = { ...STARTER, ...others };
  for (const [file, right, wrong] of edits) {
    expect(files[file]).toContain(right);
    files[file] = files[file]!.replace(right, () => wrong);
  }
  return files;
}

async function expectProblems(files: Record<string, string>, expected: Expected[]) {
  const { problems } = await checkApp(join(folderWith(files), "config.yaml"));
  expect(problems).toEqual(
    expected.map(([file, onLine, problem, severity = "error"]) =>
      expect.objectContaining({
        file,
        line: files[file]!.split("\n").findIndex((line) => line.includes(onLine)) + 1,
        severity,
        problem: expect.stringContaining(problem),
        fix: expect.stringMatching(/\w \w/),
      }),
    ),
  );
}

const [CONFIG, REPORT, REQUEST, STYLE] = [
  "config.yaml",
  "report.jrxml",
  "requestData.json",
  "park-style.json",
];
const element = (kind: string, expression: string, more = "") =>
  `<element kind="${kind}" x="0" y="0" width="99" height="20" ${more}><expression>${expression}</expression></element>\n`;
const adding = (...elements: string[]): Edit => [REPORT, "  </title>", `${elements.join("")}</title>`];

test.each(["starter", "templates/default"])("%s has no problems", async (folder) => {
  expect((await checkApp(join(folder, CONFIG))).problems).toEqual([]);
});

test("every fault of a config is listed once, and none that only follows from another", () =>
  expectProblems(
    starterWith([
      [CONFIG, "outputFilename", "outputFileNme"],
      [CONFIG, "maxDpi: 600", "maxDpi: many"],
      [CONFIG, "fontSize: 9", "fontSise: 9"],
      [CONFIG, "!northArrow", "!southArrow"],
      [CONFIG, "!createScalebar", "!createScaleBar"],
    ]),
    [
      [CONFIG, "outputFileNme", "is not supported here"],
      [CONFIG, "many", "is not a number"],
      [CONFIG, "fontSise", "is not supported here"],
      [CONFIG, "!southArrow", "!southArrow is not supported"],
      [CONFIG, "!createScaleBar", "!createScaleBar is not supported"],
    ],
  ));

test("every fault of a template is listed, with no example to reach it", () => {
  const { [REQUEST]: example, ...files } = starterWith(
    [
      [
        REPORT,
        '"title" class="java.lang.String"/>',
        '"title" class="java.lang.Integer"/>\n<parameter name="author"/>\n<parameter name="SUBREPORT_DIR"/>',
      ],
      adding(
        element("textField", "$P{titel}", 'forecolor="reddish"'),
        element("textField", "1 +"),
        element("textField", '"a"', 'fontName="No Such Sans"'),
        element("chart", ""),
        element("image", '"logo.png"'),
        element("image", '"optional.png"', 'onErrorType="Blank"'),
        element("subreport", '$P{SUBREPORT_DIR} + (true ? "/part.jasper" : "/gone.jasper")'),
      ),
    ],
    {
      "part.jrxml": `<jasperReport>\n<title height="20">\n${element("textField", "$F{none}")}</title></jasperReport>`,
      "spare.jrxml": "<jasperReport>\n<a></b>",
    },
  );
  expect(example).toBeDefined();
  return expectProblems(files, [
    ["part.jrxml", "$F{none}", 'no field "none"'],
    [REPORT, "java.lang.Integer", "is declared as java.lang.Integer"],
    [REPORT, '"author"', 'nothing supplies the parameter "author"'],
    [REPORT, "titel", "forecolor"],
    [REPORT, "titel", 'no parameter "titel"'],
    [REPORT, "1 +", "expression"],
    [REPORT, "No Such", 'no font "No Such Sans"', "warning"],
    [REPORT, "chart", "chart is not supported"],
    [REPORT, "logo.png", 'no file "logo.png"'],
    [REPORT, "optional.png", 'no file "optional.png"', "warning"],
    [REPORT, "gone", "gone.jrxml"],
    ["spare.jrxml", "<a>", "not well formed", "warning"],
  ]);
});

test("faults of styles are found in the styles' own files", () =>
  expectProblems(
    starterWith([
      [STYLE, "#DCEBC8", "#greenish"],
      [STYLE, "[kind = 'path']", "[kind = = 'path']"],
    ]),
    [
      [STYLE, "#greenish", "#greenish"],
      [STYLE, "= =", "="],
    ],
  ));

test("an example's attributes and layers are checked, each at its line", () =>
  expectProblems(
    starterWith([
      [REQUEST, '"title"', '"titel"'],
      [REQUEST, "5000", '"large"'],
      [REQUEST, '"type": "geojson"', '"type": "shapefile"'],
    ]),
    [
      [REQUEST, "titel", '"titel" is not supported'],
      [REQUEST, "large", "is not a number"],
      [REQUEST, "shapefile", "is not supported"],
    ],
  ));

test("laying an example out finds what only its values show", () =>
  expectProblems(
    starterWith([
      [REQUEST, "park.geojson", "gone.geojson"],
      adding(
        element("textField", "$P{title}.substring(99)"),
        element("textField", "$P{mapContext}.toUpperCase()"),
      ),
    ]),
    [
      [REPORT, "substring", "the expression failed"],
      [REPORT, "toUpperCase", "the expression failed"],
      [REQUEST, "gone.geojson", "the app has no file"],
    ],
  ));

test("a check asks no server, and says so", async () => {
  let requestCount = 0;
  const server = createServer((_, response) => response.end(String(++requestCount))).listen(0, "127.0.0.1");
  onTestFinished(() => void server.close());
  await once(server, "listening");
  const url = `http://127.0.0.1:${(server.address() as { port: number }).port}`;
  const layers = [
    { type: "geojson", geoJson: `${url}/a` },
    { type: "geotiff", url: `${url}/b` },
    { type: "wms", baseURL: url, layers: ["a"] },
  ];
  const files = starterWith([
    [REQUEST, '"layers": [', `"layers": ${JSON.stringify(layers).slice(0, -1)},`],
    [CONFIG, "park-style.json", `${url}/style.json`],
    adding(element("image", `"${url}/logo.png"`)),
  ]);
  const { problems, notes } = await checkApp(join(folderWith(files), CONFIG));
  expect({ problems, requestCount }).toEqual({ problems: [], requestCount: 0 });
  expect(notes).toContainEqual(expect.stringContaining(new URL(url).host));
});

test("the command checks every app below a folder, and its status tells the outcome", async () => {
  const folder = folderWith({
    ...Object.fromEntries(Object.entries(STARTER).map(([name, text]) => [`apps/good/${name}`, text])),
    "apps/deep/bad/config.yaml": "templates:\n  a: !template\n    reportTemplate: gone.jrxml",
    "empty/notes.txt": "",
  });
  const check = (...args: string[]) => ending(start(["check", ...args], folder));
  const [json, good, none] = await Promise.all([check("apps", "--json"), check("apps/good"), check("empty")]);
  expect([json.status, good.status, none.status]).toEqual([1, 0, 2]);
  expect(String(good.stdout)).toContain("Checked 1 app: no errors, no warnings.");
  expect(JSON.parse(String(json.stdout))).toMatchObject({
    summary: { apps: 2, appsWithErrors: 1, errors: 1, warnings: 0 },
    apps: [{ errors: [{ file: "apps/deep/bad/config.yaml", line: 3 }] }, { errors: [] }],
  });
});

test("a login or headers with no matchers are warned of, wherever they stand", () =>
  expectProblems(
    starterWith([
      [
        CONFIG,
        "templates:",
        `credentials:
  - !credential { username: open }
  - { username: kept, matchers: [!hostnameMatch { host: maps.example.org }] }
  - { username: untagged }
templates:`,
      ],
      [
        CONFIG,
        "    processors:",
        `    processors:
      - !forwardHeaders { all: true }
      - !addHeaders { headers: { Meant: a }, matchers: [!acceptAll {}] }
      - !configureHttpRequests
        httpProcessors:
          - !mapUri { mapping: { a: b } }
          - !addHeaders { headers: { Key: a } }`,
      ],
    ]),
    [
      [CONFIG, "username: open", "its password goes to whichever server", "warning"],
      [CONFIG, "username: untagged", "its password goes to whichever server", "warning"],
      [CONFIG, "all: true", "its headers go to whichever server", "warning"],
      [CONFIG, "Key: a", "its headers go to whichever server", "warning"],
    ],
  ));

test("an example may be a request of version 2", async () => {
  const withScale = (scale: unknown) => ({
    ...STARTER,
    [REQUEST]: JSON.stringify({ layout: "A4 portrait", pages: [{ center: [1e6, 6e6], scale }] }, null, 1),
  });
  await expectProblems(withScale(5000), []);
  await expectProblems(withScale("large"), [[REQUEST, "large", "is not a number"]]);
});
