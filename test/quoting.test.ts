import { expect, test } from "vitest";
import { quote } from "../src/quoting.js";

test("a message shows NaN and Infinity by name, also inside a list", () => {
  expect(quote(NaN)).toBe("NaN");
  expect(quote([NaN, -Infinity, null, 1])).toBe('["NaN","-Infinity",null,1]');
});
