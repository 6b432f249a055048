// Makes fixtures/expressions.json by having Java evaluate each expression. Needs a JDK.
import { execFileSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { saveFixture } from "./oracle.js";

const EXPRESSIONS = String.raw`
1 + 2 * 3 - 4
7 / 2 + " " + -7 / 2 + " " + -7 % 3 + " " + 7 / 2.0
2147483647 + 1
100000 * 100000 + " " + 100000L * 100000
1 + 2 + "x" + 1 + 2
'a' + 1 + "" + 'a' + (char) 98
5.0 + " " + 1e7 + " " + 9999999.0 + " " + 0.001 + " " + 0.0001 + " " + -0.0 + " " + 1.5e-10
0.1f + 0.2f + " " + (0.1 + 0.2) + " " + 57.600002f + " " + 1e10f
1.0 / 0 + " " + 0.0 / 0
(int) 3.99 + " " + (int) -3.99 + " " + (int) 1e20 + " " + (long) 1e10 + " " + (float) 1 / 3
0x1F + 010 + 1_000
1 < 2 && !(2 <= 1) || 1 / 0 > 0
1 == 1.0 ? "same" : 2 > 3 ? "a" : "b"
"tab\t\"quoted\" \u00e9 \\ /* kept */" /* dropped */ + null
Integer.valueOf(1).equals(1.0) + " " + Double.valueOf(1).equals(1.0) + " " + "a".equals(null)
(Object) "a" instanceof String
(Object) 1.5 instanceof Integer
((Number) 2.7).intValue() + ((java.lang.Number) 2).doubleValue()
Integer.parseInt("-42") + Double.parseDouble(" 1e2 ") + Long.valueOf("7")
Boolean.TRUE + " " + Boolean.valueOf("TRUE") + " " + Boolean.parseBoolean("yes")
Math.round(2.5) + " " + Math.round(-2.5) + " " + Math.max(1, 2.0) + " " + Math.abs(-3) + " " + Math.floor(2.7) + " " + Math.pow(2, 10)
" Map \t".trim().toUpperCase().concat("s").length() + "hello".substring(1, 3) + "hello".substring(4) + "hello".charAt(1)
"a.b.c".replace(".", "$&") + "a.b.c".indexOf('.') + "a.b.c".lastIndexOf(".") + "abc".contains("bc") + "".isEmpty()
String.join(", ", "a", "b") + String.valueOf(2.0) + new String("c")
String.format("1:%,.0f", 24999.5)
String.format("%.1f %.1f %.2f %f", 0.15, 0.25, -1.005, 2.0)
String.format("%5d|%-5d|%05d|%+d|%,d", 42, 42, -42, 42, 1234567L)
String.format("%2$s %1$S %%%n%3$.2s %4$s", "a", 1.0, "long", null)
String.format(Locale.GERMANY, "%,.2f", 1234567.891) + String.format(new Locale("fr", "FR"), " %,d", 25000)
new DecimalFormat("#,##0.00").format(-1234567.891)
new DecimalFormat("0.0").format(0.25) + " " + new DecimalFormat("0.0").format(0.35) + " " + new DecimalFormat("0.0").format(0.15)
new DecimalFormat("#.#").format(0.54) + " " + new DecimalFormat("#.#").format(0) + " " + new DecimalFormat("#.00").format(0.5) + " " + new DecimalFormat("000").format(7)
new DecimalFormat("#,###").format(25000.5) + " " + new DecimalFormat("0.#%").format(0.1234) + " " + new DecimalFormat().format(1234.56789)
new DecimalFormat("'#'0 'o''clock'").format(5) + new DecimalFormat(" 0.0 km;(0.0 km)").format(-2)
new java.text.DecimalFormat("#,##0.0", new DecimalFormatSymbols(Locale.GERMAN)).format(1234.56)
new SimpleDateFormat("dd.MM.yyyy HH:mm:ss.SSS").format(new Date(124, 2, 5, 14, 7, 9))
new SimpleDateFormat("EEEE, MMMMM d, yy 'at' h a, EEE MMM").format(new Date(124, 8, 5, 0, 7))
new SimpleDateFormat("EEEE d MMMM yyyy", Locale.FRENCH).format(new Date(124, 7, 1))
new Locale("fr", "ch") + " " + Locale.UK.getCountry()
`
  .trim()
  .split("\n");

const folder = mkdtempSync(join(tmpdir(), "java-oracle-"));
const prints = EXPRESSIONS.map(
  (expression) => `System.out.print(String.valueOf(${expression}) + "\\0");`,
).join("\n");
writeFileSync(
  join(folder, "Oracle.java"),
  `import java.text.*; import java.util.*; class Oracle { public static void main(String[] a) {${prints}} }`,
);
const java = (...args: string[]) => execFileSync("java", args, { encoding: "utf8" });
const results = java(
  "-Dfile.encoding=UTF-8",
  "-Duser.language=en",
  "-Duser.country=US",
  join(folder, "Oracle.java"),
).split("\0");
rmSync(folder, { recursive: true });
saveFixture(
  "expressions",
  java("--version").split("\n")[0],
  EXPRESSIONS.map((expression, index) => ({ expression, text: results[index] })),
);
