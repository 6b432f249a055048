import { execFileSync } from "node:child_process";
import { expect, test } from "vitest";
import { curlCommand } from "../../src/web/curl-command.js";
import { setAt } from "../../src/web/request-json.js";
import { parseCentre, parseScale } from "../../src/web/scale-text.js";

test("a scale may be typed as people write it", () => {
  for (const text of ["25000", "1:25,000", "1 : 25 000", "25.000", "1/25'000", "25k", "0.025M"])
    expect(parseScale(text), text).toBe(25000);
  expect(["1,5M", "1,234.5", "2.5"].map(parseScale)).toEqual([1_500_000, 1234.5, 2.5]);
  for (const text of ["", "0", "-5", "2:500", "1,2,3", "far"]) expect(parseScale(text), text).toBeUndefined();
});

test("a centre is latitude first, with decimal points or commas", () => {
  for (const text of ["46.95, -7.44", "46.95,-7.44", "46,95 −7,44", "46,95;-7,44", "46.95° -7.44°"])
    expect(parseCentre(text), text).toEqual([-7.44, 46.95]);
  for (const text of ["", "46", "95, 7", "46,95,7,44", "46,"])
    expect(parseCentre(text), text).toBeUndefined();
});

test("a shell hands curl the address, the file name and the body just as they are", () => {
  const nasty = "a'b\"c $(echo x) `echo y` $HOME \\ ! ; & \nREQUEST\n é";
  const command = `curl() { printf '%s\\0' "$@"; cat; }\n${curlCommand(nasty, { nasty }, nasty)}`;
  const parts = execFileSync("sh", ["-c", command], { encoding: "utf8" }).split("\0");
  expect(JSON.parse(parts.pop()!)).toEqual({ nasty });
  expect(parts.slice(-3)).toEqual(["--output", nasty, nasty]);
});

test("an attribute's name is exact and only ever data, while a field's may be in any case", () => {
  const request = { attributes: { Map: 1, map: { DPI: 72, Dpi: 96 } } };
  setAt(request, ["attributes", "map", "dpi"], 300);
  setAt(request, ["attributes", "__proto__", "a"], 1);
  expect(JSON.stringify(request)).toBe('{"attributes":{"Map":1,"map":{"Dpi":300},"__proto__":{"a":1}}}');
});
