// Makes fixtures/expressions.json by having Java evaluate java/expressions.txt and a seeded sweep. Needs a JDK.
import { readFileSync } from "node:fs";
import { saveFixture } from "./oracle.js";
import { javaVersion, runJava } from "./run-java.js";

let seed = 17;
const random = () => (seed = (seed * 48271) % 2147483647) / 2147483647;
const pick = <Item>(items: Item[]) => items[Math.floor(random() * items.length)];
const among = (words: string) => pick(words.split(" "));

const locale = () =>
  `Locale.forLanguageTag("${among("de de-CH de-AT fr fr-CH fr-CA it it-CH en en-US en-GB es nl pt pt-BR sv pl ru fi ja")}")`;
const zone = () =>
  `"${among("UTC Europe/Zurich Europe/Paris Europe/London America/New_York Europe/Helsinki")}"`;
const epochMs = () => `${Math.floor(4e11 + random() * 1.3e12)}L`;
const decimal = () => ((random() - 0.3) * 10 ** pick([-2, 0, 1, 3, 6, 10])).toFixed(pick([1, 2, 3, 6]));
const number = () =>
  pick([decimal(), decimal(), `${decimal()}5`, `(long) ${decimal()}`, `new BigDecimal("${decimal()}")`]);
const numberPattern = () =>
  pick([
    `${among("# 0 #,##0 #,### 000 #,##,##0")}${pick(["", ".0", ".##", ".00#"])}${pick(["", "", "%", " m", " ¤", ";(#)"])}`,
    among("0.0E00 0.00E00 #0.0##E00 #0.00##E00 ##0.##E0 00.#E0 .00 #."),
  ]);
const datePattern = (fields: string) => Array.from({ length: 5 }, () => among(fields)).join(" ");
const COMMON_FIELDS =
  "G yy yyyy YYYY M MM MMM MMMM MMMMM LLLL w W D d dd E EEEE a H k K hh mm ss SSS z zzzz Z X XXX";

const SWEEPS = [
  () => `new DecimalFormat("${numberPattern()}", new DecimalFormatSymbols(${locale()})).format(${number()})`,
  () =>
    `NumberFormat.get${among("Number Integer Percent Currency")}Instance(${locale()}).format(${number()})`,
  () =>
    `String.format(${locale()}, "%${pick(["", ",", "+", "(", "012", "-12"])}.${among("0f 1f 2f 3e 4g")}", ${decimal()})`,
  () =>
    `new SimpleDateFormat("${datePattern(`${COMMON_FIELDS} u F`)}", ${locale()}) {{ setTimeZone(TimeZone.getTimeZone(${zone()})); }}.format(new Date(${epochMs()}))`,
  () =>
    `DateFormat.getDateTimeInstance(${among("0 1 2 3")}, ${among("0 1 2 3")}, ${locale()}).format(new Date(${epochMs()}))`,
  () =>
    `Instant.ofEpochMilli(${epochMs()}).atZone(ZoneId.of(${zone()})).format(DateTimeFormatter.ofPattern("${datePattern(`${COMMON_FIELDS} uuuu QQQ e VV O xx S`)}", ${locale()}))`,
  () =>
    `new BigDecimal("${decimal()}").divide(new BigDecimal("${decimal()}"), ${pick(["3, RoundingMode.HALF_EVEN", "RoundingMode.CEILING", "new MathContext(5)"])})`,
];
const SAMPLES_PER_SWEEP = 150;

const expressions = [
  ...readFileSync(new URL("java/expressions.txt", import.meta.url), "utf8")
    .trim()
    .split("\n"),
  ...SWEEPS.flatMap((make) => Array.from({ length: SAMPLES_PER_SWEEP }, make)),
];
const PACKAGES = "text util util.regex math net nio.charset time time.format time.temporal".split(" ");
// A null pointer gives null, as in JasperReports; any other exception is marked.
const results = runJava(`${PACKAGES.map((name) => `import java.${name}.*;`).join("")}
  class Oracle {
    public static void main(String[] a) throws Exception {
      for (int i = 0; i < ${expressions.length}; i++) {
        try { System.out.print(Oracle.class.getDeclaredMethod("e" + i).invoke(null) + "\\0"); }
        catch (java.lang.reflect.InvocationTargetException e) { System.out.print(e.getCause() instanceof NullPointerException ? "null\\0" : "\\1\\0"); }
      }
    }
    ${expressions.map((expression, index) => `static Object e${index}() throws Exception { return ${expression}; }`).join("\n")}
  }`).split("\0");
saveFixture(
  "expressions",
  javaVersion(),
  expressions.map((expression, index) =>
    results[index] === "\x01" ? { expression, fails: true } : { expression, text: results[index] },
  ),
);
