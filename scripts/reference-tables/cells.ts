// What a schema says of a field, in the words of a table's cell. Undefined where it says nothing.
import { TABLES, type Schema, type Table } from "./tables.js";

const code = (value: unknown): string =>
  `\`${typeof value === "string" && value !== "" ? value : JSON.stringify(value)}\``;

const PLURALS: Readonly<Record<string, string>> = {
  text: "texts",
  number: "numbers",
  integer: "integers",
  object: "objects",
};

function typeOf(schema: Schema): string | undefined {
  if (schema.$ref) return "object";
  const choices = schema.anyOf?.[0]?.enum;
  if (choices) return choices.map(code).join(", ");
  if (schema.anyOf) return schema.anyOf.map(typeOf).join(" or ");
  // Further types are what is forgiven: a value in quotes, and null.
  const [type] = [schema.type].flat();
  if (type !== "array") return type === "string" ? "text" : type;
  const items = PLURALS[typeOf(schema.items ?? {}) ?? ""];
  if (!items) return "list";
  return schema.minItems && schema.minItems === schema.maxItems
    ? `${schema.minItems} ${items}`
    : `list of ${items}`;
}

function defaultOf(name: string, { properties, required }: Table): string | undefined {
  if (required?.includes(name)) return "required";
  const value = properties[name]?.default;
  // These stand for "none".
  const isNone = value === undefined || ['""', "{}", "[]", "-1"].includes(JSON.stringify(value));
  return isNone ? undefined : code(value);
}

function keysOf(name: string, table: Table): string | undefined {
  // The page links to a tag that has a table of its own.
  if (name in TABLES) return undefined;
  const { properties = {}, required } = table.properties[name] ?? {};
  const keys = Object.keys(properties).map((key) => {
    const fallback = defaultOf(key, { properties, required });
    return fallback ? `${code(key)} (${fallback})` : code(key);
  });
  return keys.join(", ");
}

/** By the column's heading. */
export const COLUMNS: Readonly<Record<string, (name: string, table: Table) => string | undefined>> = {
  Type: (name, { properties }) => typeOf(properties[name] ?? {}),
  Default: defaultOf,
  Keys: keysOf,
};
