// A table below `<!-- table: NAME -->` lists the fields of TABLES[NAME]: a row's first cell names one or more.
// The schemas decide which rows there are, and fill the columns of cells.ts. All other text is the page's own.
import { readdir } from "node:fs/promises";
import { format, resolveConfig } from "prettier";
import { COLUMNS } from "./cells.js";
import { TABLES, type Table } from "./tables.js";

export const MARKED_TABLE = /^<!-- table: (.+) -->\n\n((?:\|.*\n)+)/gm;

export async function pagePaths(): Promise<string[]> {
  return (await readdir("docs")).filter((name) => name.endsWith(".md")).map((name) => `docs/${name}`);
}

export function cellsOf(markdown: string): string[][] {
  const lines = markdown.trim().split("\n");
  return lines.map((line) =>
    line
      .split(/(?<!\\)\|/)
      .slice(1, -1)
      .map((cell) => cell.trim()),
  );
}

const namesIn = (cell = ""): string[] => [...cell.matchAll(/`([^`]+)`/g)].map((match) => match[1]!);

function renewedCell(heading: string, cell: string, names: string[], table: Table): string {
  const stated = names.map((name) => COLUMNS[heading]?.(name, table));
  if (stated.every((text) => text === undefined)) return cell === "required" && table.required ? "" : cell;
  return new Set(stated).size === 1 ? stated[0]! : stated.map((text) => text || "none").join("; ");
}

export function renewedTable(markdown: string, table: Table): string {
  const [headings = [], rule = [], ...rows] = cellsOf(markdown);
  const fields = Object.keys(table.properties);
  const listed = rows.flatMap(([first]) => namesIn(first));
  const added = fields.filter((name) => !listed.includes(name)).map((name) => [`\`${name}\``]);
  const renewed = [...rows, ...added].flatMap(([first = "", ...cells]) => {
    const names = namesIn(first).filter((name) => fields.includes(name));
    if (names.length === 0) return [];
    const label =
      names.length === namesIn(first).length ? first : names.map((name) => `\`${name}\``).join(", ");
    return [
      [label, ...headings.slice(1).map((heading, at) => renewedCell(heading, cells[at] ?? "", names, table))],
    ];
  });
  return [headings, rule, ...renewed].map((cells) => `| ${cells.join(" | ")} |\n`).join("");
}

export async function withTablesRenewed(page: string, path: string): Promise<string> {
  const renewed = page.replace(MARKED_TABLE, (_, name: string, markdown: string) => {
    const table = TABLES[name];
    if (!table) throw new Error(`${path}: scripts/reference-tables/tables.ts has no table "${name}".`);
    return `<!-- table: ${name} -->\n\n${renewedTable(markdown, table)}`;
  });
  return renewed === page ? page : format(renewed, { ...(await resolveConfig(path)), filepath: path });
}
