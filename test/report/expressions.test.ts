import { expect, test } from "vitest";
import { evaluate } from "../../src/report/expression/interpreter.js";
import { parseExpression } from "../../src/report/expression/parser.js";
import { toText, type JavaValue } from "../../src/report/java/values.js";
import library from "../fixtures/functions.json";
import oracle from "../fixtures/expressions.json";

// The zone that the oracle ran in.
process.env.TZ = "UTC";

const PARAMETERS = new Map<string, JavaValue>([
  ["name", "Bern"],
  ["nothing", null],
  ["list", ["a", "b"]],
]);
const parse = (source: string) =>
  parseExpression(source, "report.jrxml:7", { P: new Set(PARAMETERS.keys()), F: new Set(), V: new Set() });
const run = (source: string) => evaluate(parse(source), { P: PARAMETERS, F: new Map(), V: new Map() });

test.each(oracle.rows)("$expression is what Java says", ({ expression, text, fails }) => {
  const parsed = parse(expression);
  const result = () => toText(evaluate(parsed, { P: PARAMETERS, F: new Map(), V: new Map() }));
  if (fails) expect(result).toThrow(/^report.jrxml:7: the expression failed/);
  else expect(result()).toBe(text);
});

test.each(library.rows)("$expression is what JasperReports says", ({ expression, text }) => {
  expect(toText(run(expression))).toBe(text);
});

test("declared classes decide what null does, and imports what a name means", () => {
  const classes = { text: "java.lang.String", count: "java.lang.Integer" };
  const declarations = {
    P: new Set<string>(),
    F: new Set(Object.keys(classes)),
    V: new Set<string>(),
    imports: ["static java.lang.Math.*", "java.sql.Date"],
    classOf: (_, name) => classes[name],
  };
  const sources = ["$F{text} + $F{count}", "$F{count} + 1", "$F{count} == 1", "max(1, 2)", "new Date(0)"];
  const values = sources.map((source) =>
    evaluate(parseExpression(source, "r:1", declarations), { P: new Map(), F: new Map(), V: new Map() }),
  );
  expect(values.map((value) => value && toText(value))).toEqual(["nullnull", null, null, "2", "1970-01-01"]);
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
  ['new java.io.FileReader("x")', /the class java.io.FileReader is not supported/],
  ['new File("x").exists()', /the method exists\(\) is not supported/],
  ['System.getenv("HOME")', /System.getenv is not supported/],
  ["$P{name}.getClass().getMethods()", /the method getMethods/],
  ["$P{REPORT_SCRIPTLET}.toString()", /is a scriptlet/],
  ["Optional.of(1).orElse(x -> x)", /lambdas/],
  ["1+".repeat(5000), /too long/],
  ["String.constructor", /String.constructor is not supported/],
  ["globalThis.process", /"globalThis.process" is not supported/],
  ["$P{nmae}", /has no parameter "nmae"/],
  ["$F{name}", /has no field "name"/],
  ['"open', /is out of place/],
  ["1 +", /ends too soon/],
  ["(".repeat(4000), /nested too deeply/],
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
  "$P{name}.getClass().state",
])("%s reaches no JavaScript object", (source) => {
  expect(() => run(source)).toThrow(/^report.jrxml:7: .* is not supported/);
});

test.each([
  ['"a".repeat(40).matches("(a+)+b")', /takes too long/],
  ['"ab".repeat(2000000000)', /a text would have over/],
  ['"a".repeat(9999).replace("a", "b".repeat(9999))', /a text would have over/],
  ["new int[2000000000]", /a collection would have over/],
  ["BigDecimal.TEN.pow(999999999)", /over 10000 digits/],
  ["1 / 0", /divides by zero/],
  ['Integer.parseInt("1.5")', /"1.5" cannot be read as a number/],
  ['String.format("%d", 1.5)', /cannot take a value of type double/],
  ["$P{name}.substring(9)", /index 9 is outside/],
  ["(Integer) $P{name}", /String cannot be cast to Integer/],
])("%s fails with its place, as Java would", (source, cause) => {
  expect(() => run(source)).toThrow(new RegExp(`^report.jrxml:7: .*${cause.source}`));
});
