// Makes fixtures/functions.json by having JasperReports evaluate calls of its function library.
import { evaluateWithJasper, RELEASES } from "./jasper.js";
import { saveFixture } from "./oracle.js";

const DAY = "new Date(1709647629000L)";
const LATER = "new Date(1744000000000L)";
const EXPRESSIONS = String.raw`
CONCATENATE("a", null, "b") + BASE(255, 16, 4) + CHAR(65) + CODE("a") + CLEAN("a\tb") + EXACT("a", "A") + T(1)
"" + FIND("b", "abcb") + FIND("b", "abcb", 2) + SEARCH("B", "abc") + LEN("abc") + LEN(null)
LEFT("abc", 2) + LEFT("abc") + RIGHT("abc", 2) + MID("abcdef", 2, 3) + MID("abcdef", 3) + REPLACE("abcdef", 2, 2, "X")
PROPER("the old-town MAP") + TRIM(" a  b ") + LTRIM(" a ") + RTRIM(" a ") + REPT("ab", 2) + UPPER("é") + LOWER(null)
FIND("abcb", "b") + " " + FIND("abcb", "b", 2) + " " + SEARCH("b", "abcb", 2) + " " + MID("abcdefghij", 2) + " " + MID("abcdefghij", 4) + " " + MAX(1, 2)
SUBSTITUTE("a-b-c", "-", "+") + SUBSTITUTE("a-b-c", "-", "+", 2)
FIXED(1234.567, 2) + " " + FIXED(1234.567, 1, true) + " " + FIXED(1234.5, 0) + " " + TEXT(0.256, "0.0%")
INTEGER_VALUE("12") + " " + DOUBLE_VALUE("1") + " " + LONG_VALUE("3") + " " + FLOAT_VALUE("0.1")
"" + AND(true, false) + OR(true, false) + NOT(true) + IF(1 > 2, "a", "b") + EQUALS("a", "a") + EQUALS(null, null) + IF(null, 1, 2)
ABS(-2) + " " + ABS(-2.5) + " " + FACT(5) + ISEVEN(2) + ISODD(2) + SIGN(-3.0) + " " + SQRT(4)
SUM(1, 2) + " " + PRODUCT(2, 3.5) + " " + MIN(3, 1.5) + " " + MAX(3, 1.5) + " " + FLOOR(2.7) + " " + CEIL(2.1)
YEAR(${DAY}) + " " + MONTH(${DAY}) + " " + DAY(${DAY}) + " " + HOUR(${DAY}) + " " + WEEKDAY(${DAY}) + WEEKDAY(${DAY}, true) + " " + WEEKNUM(${DAY})
DAYS(${DAY}, ${LATER}) + " " + WEEKS(${DAY}, ${LATER}) + " " + MONTHS(${DAY}, ${LATER}) + " " + YEARS(${DAY}, ${LATER}) + " " + NETWORKDAYS(${DAY}, ${LATER})
DAYSINMONTH(${DAY}) + " " + DAYSINYEAR(${DAY}) + " " + WEEKSINYEAR(${DAY}) + ISLEAPYEAR(${DAY}) + DATEVALUE(${DAY})
DATE(2024, 3, 5) + " " + EDATE(${DAY}, 11) + " " + WORKDAY(${DAY}, 5) + " " + DATEFORMAT(${DAY}, "d MMM") + " " + TIME(14, 7, 9) + TIME(14, 7, 9, "H.mm")
msg("{0} of {1}", 1234, "x") + str("missing")
`
  .trim()
  .split("\n");

const results = evaluateWithJasper(EXPRESSIONS);
saveFixture(
  "functions",
  `JasperReports ${RELEASES[7]}`,
  EXPRESSIONS.map((expression, index) => ({ expression, ...results[index] })),
);
