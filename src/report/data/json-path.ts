// JasperReports' `json` query language: `a.b`, `a[0]` and `a(k == v)`.
import { JavaFault } from "../../java-format.js";
import { isJsonObject } from "../../json.js";
import { quote } from "../../quoting.js";

/** Gives undefined where the path leads nowhere. */
export type JsonPath = (node: unknown) => unknown;

const STEP = /^([^[(]*)((?:\[\s*\d+\s*\])*)(?:\((.*)\))?$/s;
const TEST = /^(.+?)(==|!=|<=|>=|<|>)(.*)$/s;

export function parseJsonPath(path: string): JsonPath {
  // A dot inside a filter belongs to its value, as in `(price < 2.5)`.
  const steps = (path.trim().match(/(?:\([^)]*\)|[^.])+/g) ?? []).map(parseStep);
  return (root) => steps.reduce((node, step) => step(node), root);
}

/** What Jackson's asText gives: nothing for an object or an array. */
export function scalarText(node: unknown): string {
  return typeof node === "string" ? node : typeof node === "object" && node ? "" : JSON.stringify(node);
}

function parseStep(text: string): JsonPath {
  const [, name, indexes = "", test] = STEP.exec(text.trim()) ?? [];
  if (name === undefined) throw new JavaFault(`${quote(text)} is not a step of a JSON path`);
  const key = name.trim();
  const positions = (indexes.match(/\d+/g) ?? []).map(Number);
  const accepts = test === undefined ? undefined : parseTest(test);

  const stepFrom: JsonPath = (parent) => {
    const found = positions.reduce(
      (node, position) => (Array.isArray(node) ? (node[position] as unknown) : undefined),
      key ? memberOf(parent, key) : parent,
    );
    if (!accepts) return found;
    return Array.isArray(found) ? found.filter(accepts) : accepts(found) ? found : undefined;
  };
  return (node) => {
    if (!key || !Array.isArray(node)) return stepFrom(node);
    return node.map(stepFrom).flatMap((found) => (found === undefined ? [] : found));
  };
}

function memberOf(node: unknown, key: string): unknown {
  return isJsonObject(node) && Object.hasOwn(node, key) ? node[key] : undefined;
}

function parseTest(test: string): (node: unknown) => boolean {
  const [, key, operator, operand = ""] = TEST.exec(test) ?? [];
  if (key === undefined) throw new JavaFault(`the filter ${quote(test)} has none of ==, !=, <, <=, > and >=`);
  const wanted = operand.trim();
  const path = parseJsonPath(key);
  return (node) => {
    const found = path(node);
    if (found === undefined) return false;
    const text = scalarText(found);
    if (operator === "==" || operator === "!=") return (text === wanted) === (operator === "==");
    const difference = text === "" ? NaN : Number(text) - Number(wanted);
    if (difference === 0) return operator!.endsWith("=");
    return operator!.startsWith("<") ? difference < 0 : difference > 0;
  };
}
