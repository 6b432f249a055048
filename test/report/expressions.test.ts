import { expect, test } from "vitest";
import { evaluate } from "../../src/report/expression/interpreter.js";
import { parseExpression } from "../../src/report/expression/parser.js";
import { toText, type JavaValue } from "../../src/report/java/values.js";
import oracle from "../fixtures/expressions.json";

const PARAMETERS = new Map<string, JavaValue>([
  ["name", "Bern"],
  ["nothing", null],
  ["list", ["a", "b"]],
]);
const parse = (source: string) =>
  parseExpression(source, "report.jrxml:7", { P: new Set(PARAMETERS.keys()), F: new Set(), V: new Set() });
const run = (source: string) => evaluate(parse(source), { P: PARAMETERS, F: new Map(), V: new Map() });

test.each(oracle.rows)("$expression is what Java says", ({ expression, text }) => {
  expect(toText(run(expression))).toBe(text);
});

test("parameters, arrays and generic casts", () => {
  expect(
    run(
      "$P{name} + $P{list}[1] + $P{list}.length + (java.util.List<String>) $P{nothing} + ($P{nothing} == null)",
    ),
  ).toBe("Bernb2nulltrue");
});

test.each(['"x" + $P{nothing}.trim()', "$P{nothing} ? 1 : 2", "1 + $P{nothing}"])(
  "a null pointer makes all of %s null",
  (source) => {
    expect(run(source)).toBeNull();
  },
);

test.each([
  ['Runtime.getRuntime().exec("ls")', /the class Runtime is not supported/],
  ['new java.io.File("x")', /the class java.io.File is not supported/],
  ["String.constructor", /String.constructor is not supported/],
  ["globalThis.process", /"globalThis.process" is not supported/],
  ["$P{nmae}", /has no parameter "nmae"/],
  ["$F{name}", /has no field "name"/],
  ['"open', /is out of place/],
  ["1 +", /ends too soon/],
  ["(".repeat(5000), /nested too deeply/],
])("%.30s is refused when the template loads", (source, cause) => {
  expect(() => parse(source)).toThrow(new RegExp(`^report.jrxml:7: .*${cause.source}`));
});

test.each([
  "$P{name}.constructor",
  "$P{name}.__proto__",
  "$P{list}.map(1)",
  "new Date().state",
  "new Date().members",
  "$P{name}.valueOf()",
  "$P{name}.getClass()",
])("%s reaches no JavaScript object", (source) => {
  expect(() => run(source)).toThrow(/^report.jrxml:7: .* is not supported/);
});

test.each([
  ["1 / 0", /divides by zero/],
  ['Integer.parseInt("1.5")', /"1.5" cannot be read as a number/],
  ['String.format("%d", 1.5)', /cannot take a value of type double/],
  ["$P{name}.substring(9)", /index 9 is outside/],
  ["(Integer) $P{name}", /String cannot be cast to Integer/],
])("%s fails with its place, as Java would", (source, cause) => {
  expect(() => run(source)).toThrow(new RegExp(`^report.jrxml:7: .*${cause.source}`));
});
