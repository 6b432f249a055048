// Turns a query's text into SQL and bound values. No value of a parameter becomes SQL unless it is known to be harmless.
import { JavaFault } from "../../java-format.js";
import { quote } from "../../quoting.js";
import { BYTES } from "../java/binary.js";
import { itemsOf } from "../java/collections.js";
import {
  asNumber,
  classNamesOf,
  decimalOf,
  isObjectOf,
  JavaNumber,
  toText,
  type JavaValue,
} from "../java/values.js";
import { clockText, type Conventions } from "./conventions.js";
import type { Bound, ConnectionState, Statement } from "./database.js";
import { callMethod } from "./java-calls.js";
import { clauseTokens, QUERY_REFERENCE } from "./query-references.js";

const NAME = String.raw`[\p{L}_][\p{L}\d_]*`;
const LIST_ITEM = String.raw`(?:${NAME}(?:\.${NAME})*|\d+)(?:\s+(?:asc|desc))?(?:\s+nulls\s+(?:first|last))?`;
const IDENTIFIER_LIST = new RegExp(String.raw`^(?:${LIST_ITEM}(?:\s*,\s*${LIST_ITEM})*)?$`, "iu");
const ALWAYS = "0 = 0";

const COMPARISONS = new Map([
  ["LESS", "<"],
  ["LESS]", "<="],
  ["GREATER", ">"],
  ["[GREATER", ">="],
]);

export function toStatement(
  text: string,
  parameters: ReadonlyMap<string, JavaValue>,
  isOwnText: ConnectionState["isOwnText"],
  conventions: Conventions,
): Statement {
  const valueOf = (name: string): JavaValue => parameters.get(name.trim()) ?? null;
  const bind = (value: JavaValue): string | Bound =>
    value === null ? "NULL" : boundValue(value, conventions);

  function expand(sql: string, pasting: readonly string[]): Statement {
    const parts: Statement[] = [];
    let end = 0;
    for (const { 0: whole, 1: kind, 2: inside = "", index } of sql.matchAll(QUERY_REFERENCE)) {
      parts.push([sql.slice(end, index)]);
      if (kind === "P") parts.push([bind(valueOf(inside))]);
      else parts.push(kind === "X" ? clause(inside, valueOf, bind) : paste(inside.trim(), pasting));
      end = index + whole.length;
    }
    return [...parts.flat(), sql.slice(end)];
  }

  function paste(name: string, pasting: readonly string[]): Statement {
    if (pasting.includes(name)) throw new JavaFault(`$P!{${name}} contains itself`);
    const pasted = toText(valueOf(name));
    if (isOwnText(name, pasted)) return expand(pasted, [...pasting, name]);
    if (IDENTIFIER_LIST.test(pasted.trim())) return [pasted];
    throw new JavaFault(
      `$P!{${name}} would paste ${quote(pasted)} into the SQL, which is neither a template's own text nor ` +
        `a list of names; pass values as $P{${name}} or $X{IN, column, ${name}}`,
    );
  }

  return expand(text, []);
}

function boundValue(value: NonNullable<JavaValue>, { timeZone }: Conventions): Bound {
  if (typeof value === "string") return { type: "text", value };
  if (typeof value === "boolean") return { type: "boolean", value };
  if (value instanceof JavaNumber) {
    const { type } = value;
    if (type === "float" || type === "double") return { type, value: value.value };
    if (type === "char") return { type: "text", value: toText(value) };
    if (type === "BigDecimal" || type === "BigInteger") return { type: "decimal", value: toText(value) };
    return { type: type === "long" ? "long" : "int", value: decimalOf(value).toBigInt() };
  }
  if (BYTES.has(value)) return { type: "bytes", value: BYTES.stateOf(value).bytes };
  const classNames = classNamesOf(value);
  if (classNames[0] === "LocalDate") return { type: "date", value: toText(value) };
  if (!isObjectOf(value, "Date"))
    throw new JavaFault(`a value of type ${classNames[0]} cannot be bound in SQL`);
  const clock = clockText(asNumber(callMethod(value, "getTime")).value, timeZone);
  const [date = "", time = ""] = clock.split(" ");
  if (classNames[0] === "Timestamp") return { type: "timestamp", value: clock };
  return classNames[0] === "Time" ? { type: "time", value: time } : { type: "date", value: date };
}

/** `$X{FUNCTION, column, parameter, …}`. A null parameter, or an empty list, sets no condition. */
function clause(
  text: string,
  valueOf: (name: string) => JavaValue,
  bind: (value: JavaValue) => string | Bound,
): Statement {
  const [name = "", column = "", ...names] = clauseTokens(text);
  const isRange = /^\[?BETWEEN\]?$/.test(name);
  if (names.length !== (isRange ? 2 : 1))
    throw new JavaFault(`$X{${text}} needs a column and ${isRange ? "two parameters" : "one parameter"}`);
  const [first = null, second = null] = names.map(valueOf);
  const compare = (operator: string, value: JavaValue): Statement =>
    value === null ? [ALWAYS] : [`${column} ${operator} `, bind(value)];

  if (isRange) {
    const lower = compare(name.startsWith("[") ? ">=" : ">", first);
    return ["(", ...lower, " AND ", ...compare(name.endsWith("]") ? "<=" : "<", second), ")"];
  }
  const operator = COMPARISONS.get(name);
  if (operator) return compare(operator, first);
  const isNegated = name.startsWith("NOT");
  const nullTest = `${column} IS ${isNegated ? "NOT NULL" : "NULL"}`;
  if (name === "EQUAL" || name === "NOTEQUAL")
    return first === null ? [nullTest] : compare(isNegated ? "<>" : "=", first);
  if (name !== "IN" && name !== "NOTIN") throw new JavaFault(`the clause $X{${name}} is not supported`);

  const items = first === null ? [] : itemsOf(first);
  if (items.length === 0) return [ALWAYS];
  const present = items.filter((item) => item !== null);
  if (present.length === 0) return [nullTest];
  const list = present.flatMap((item) => [", ", bind(item)]).slice(1);
  const orNull = present.length < items.length ? ` ${isNegated ? "AND" : "OR"} ${nullTest}` : "";
  return [`(${column} ${isNegated ? "NOT IN" : "IN"} (`, ...list, `)${orNull})`];
}
