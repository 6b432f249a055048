import { existsSync, readdirSync, readFileSync } from "node:fs";
import { posix } from "node:path";
import { expect, test } from "vitest";
import { nodesIn, PAGES } from "./pages.js";

/** As GitHub makes them. */
function anchorsOf(nodes) {
  const anchors: string[] = [];
  for (const heading of nodes.filter(({ type }) => type === "heading")) {
    const words = nodesIn(heading).map(({ value }) => value ?? "");
    const anchor = words
      .join("")
      .toLowerCase()
      .replace(/[^\p{L}\p{N}_ -]/gu, "")
      .replaceAll(" ", "-");
    let unique = anchor;
    for (let repeat = 1; anchors.includes(unique); repeat++) unique = `${anchor}-${repeat}`;
    anchors.push(unique);
  }
  return anchors;
}

function localLinksOf({ path, nodes }) {
  return nodes
    .filter(({ url }) => url !== undefined && !/^[a-z]+:/.test(url))
    .map(({ url, position }) => {
      const [file, anchor] = decodeURI(url).split("#");
      const target = file ? posix.join(posix.dirname(path), file) : path;
      return { place: `${path}:${position.start.line}: ${url}`, target, anchor };
    });
}

function leadsSomewhere({ target, anchor }) {
  if (!anchor) return existsSync(target);
  return anchorsOf(PAGES.find(({ path }) => path === target)?.nodes ?? []).includes(anchor);
}

test("every link leads to a file, and to a heading if it names one", () => {
  const broken = PAGES.flatMap(localLinksOf).filter((link) => !leadsSomewhere(link));
  expect(broken.map(({ place }) => place)).toEqual([]);
});

test("every page and picture of docs/ can be reached from the README", () => {
  const reached = new Set(["README.md"]);
  for (const path of reached) {
    const page = PAGES.find((each) => each.path === path);
    for (const { target } of page ? localLinksOf(page) : []) reached.add(target);
  }
  expect(readdirSync("docs").filter((name) => !reached.has(`docs/${name}`))).toEqual([]);
});

test("every page that a message or a comment in src/ names is there", () => {
  const named = readdirSync("src", { recursive: true, encoding: "utf8" })
    .filter((name) => name.endsWith(".ts"))
    .flatMap((name) => readFileSync(`src/${name}`, "utf8").match(/\bdocs\/[\w-]+\.md/g) ?? []);
  expect(named).not.toEqual([]);
  expect(named.filter((path) => !existsSync(path))).toEqual([]);
});
