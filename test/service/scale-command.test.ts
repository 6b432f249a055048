import { expect, test } from "vitest";
import { folderWith } from "../support/apps.js";
import { ending, start } from "../support/command-line.js";

// echo "47 0 47 0.001" | GeodSolve -i -p 7 gives 76.0559983 m, and on the equator 111.3194908 m.
const TRUE_AT_47 = (25000 * 76.0559983) / 111.3194908;

async function scale(args: string, files = {}) {
  const { stdout, ...rest } = await ending(start(["scale", ...args.split(" ")], folderWith(files)));
  return { stdout: stdout.toString(), ...rest };
}

test("a view's nominal and true scale, drift and bbox come as a table", async () => {
  const { stdout, status } = await scale("--lonlat 8,47 --scale 25000");
  expect(status).toBe(0);
  expect(stdout).toMatch(
    /^nominal scale +1:25,000\ntrue at the centre +1:17,081\n.*\ndrift +0\.\d\d%\nbbox /,
  );
});

test("or as JSON, with the bbox in the system's own axis order", async () => {
  expect(
    JSON.parse((await scale("--center 1000,-2000 --scale 10000 --width 10cm --height 72pt --json")).stdout)
      .bbox,
  ).toEqual([500, -2127, 1500, -1873]);
  const [south, west] = JSON.parse(
    (await scale("--center 47,8 --projection EPSG:4326 --scale 25000 --width 6.084479864 --json")).stdout,
  ).bbox;
  expect([Math.round(south), west]).toEqual([47, expect.closeTo(7.999, 7)]);
});

test("an automatic sheet holds the scale where Mercator drifts", async () => {
  const view = "--lonlat 10.75,60 --scale 2000000 --width 200 --height 200 --json";
  const errors = async (flag: string) => {
    const answer = JSON.parse((await scale(`${view} ${flag}`)).stdout);
    return [answer.leastTrueDenominator, answer.greatestTrueDenominator].map((found) =>
      Math.abs(found / 2e6 - 1),
    );
  };
  expect(Math.min(...(await errors("--geodetic")))).toBeGreaterThan(0.05);
  expect(Math.max(...(await errors("--sheet-projection auto")))).toBeLessThan(0.0003);
});

test("a CSV keeps its columns and its bad rows, and no cell becomes a formula", async () => {
  const csv = 'name,Longitude,lat,scale\n=SUM(A1),-8,47,\n"b, c",8,95,1000\nd,8,47,50000\n';
  const { stdout, stderr, status } = await scale("--csv v.csv --scale 25000", { "v.csv": csv });
  const [header, first, bad, last] = stdout.trimEnd().split("\n");
  expect(header).toMatch(/^name,Longitude,lat,scale,nominalDenominator,trueDenominator,.*,error$/);
  expect(first).toMatch(/^'=SUM\(A1\),-8,47,,25000,/);
  expect([first, last].map((row) => Number(row.split(",")[5]))).toEqual([
    expect.closeTo(TRUE_AT_47, 1),
    expect.closeTo(2 * TRUE_AT_47, 1),
  ]);
  expect(bad).toMatch(/^"b, c",8,95,1000,+v.csv:3 \(lat\): 95 is too large/);
  expect([status, stderr]).toEqual([1, expect.stringContaining("v.csv:3 (lat)")]);
});

test("a CSV as a European spreadsheet saves it gives the same", async () => {
  const csv = Buffer.from("\uFEFFlon;lat;scale\r\n8,5;47,0;25000\r\n;;\r\n", "utf16le");
  expect(JSON.parse((await scale("--csv v.csv --json", { "v.csv": csv })).stdout)).toMatchObject([
    { view: { lon: "8,5" }, trueDenominator: expect.closeTo(TRUE_AT_47, 1) },
  ]);
});

test("a typeset minus, wide digits and thousands between spaces or apostrophes are read", async () => {
  const csv = "lon;lat;scale\n8;\u221247;25\u202f000\n８;４７;25’000,0\n8;47;25 000\n";
  expect(JSON.parse((await scale("--csv v.csv --json", { "v.csv": csv })).stdout)).toMatchObject(
    Array(3).fill({ trueDenominator: expect.closeTo(TRUE_AT_47, 1) }),
  );
});

test("a number that may hold a thousands separator is not guessed at", async () => {
  const { stderr } = await scale("--csv v.csv", { "v.csv": "x;y;scale\n1;2;25.000\n600.000;2;1000\n" });
  expect(stderr).toMatch(/:2 \(scale\): "25.000" may be thousands.*\n.*:3 \(x\): "600.000" may be/);
});

test.each([
  ["--json", 2, /give --center or --lonlat/],
  ["--center 1 --scale 5", 2, /Give 2 numbers/],
  ["--center 1,2", 1, /--scale: this is missing/],
  ["--center 1,2 --scale 5 --width 3ft", 1, /--width: .* like 20cm/],
  ["--center 1,2 --scale 5 --sheet-projection EPSG:0", 1, /--sheet-projection: /],
  ["--csv none.csv", 1, /none.csv: there is no such file/],
])("%s is refused", async (args, status, message) => {
  expect(await scale(args)).toEqual({ stdout: "", status, stderr: expect.stringMatching(message) });
});
