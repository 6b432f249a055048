// The README and the pages of docs/, as Markdown trees.
import { readdirSync, readFileSync } from "node:fs";
import { parsers } from "prettier/plugins/markdown";

const paths = [
  "README.md",
  ...readdirSync("docs")
    .filter((name) => name.endsWith(".md"))
    .map((name) => `docs/${name}`),
];

/** A node and all below it, in reading order. */
export const nodesIn = (node) => [node, ...(node.children ?? []).flatMap(nodesIn)];

const readMarkdown = async (text: string) => nodesIn(await parsers.markdown.parse(text, {} as never));

export const PAGES = await Promise.all(
  paths.map(async (path) => ({ path, nodes: await readMarkdown(readFileSync(path, "utf8")) })),
);
