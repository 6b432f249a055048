// Every fenced block of the manual is an example, and the words after its language say how it runs.
//
//   ```sh, ```console, ```js   Run as they are, in one folder for each page: see terminal.ts.
//   ```json layer              A fragment of that kind, which is completed and printed: see fragments.ts.
//   ```xml file=a.jrxml        A file, which a command on its page or a fragment of its scene uses.
//   ```yaml layout in=table    A fragment of that scene. Those of one scene make one print: see scenes.ts.
//   ```sh skip="the reason"    Not run.
//
// A block with no language is a diagram, drawn with lines and arrows.
import { PAGES } from "./pages.js";

export interface Example {
  page: string;
  place: string;
  language?: string;
  text: string;
  kind?: string;
  file?: string;
  scene?: string;
  skip?: string;
}

function exampleOf(page: string, { lang, meta, value, position }): Example {
  const place = `${page}:${position.start.line}`;
  const words = [...(meta ?? "").matchAll(/(?:(\w+)=)?(?:"([^"]*)"|(\S+))/g)];
  const {
    kind,
    file,
    in: scene,
    skip,
    ...unknown
  } = Object.fromEntries(words.map(([, key = "kind", quoted, bare]) => [key, quoted ?? bare]));
  if (Object.keys(unknown).length > 0) throw new Error(`${place}: "${meta}" is not understood`);
  return { page, place, language: lang ?? undefined, text: value, kind, file, scene, skip };
}

const isDiagram = ({ language, text }: Example) => !language && /[─│▶]/.test(text);

export const EXAMPLES = PAGES.flatMap(({ path, nodes }) =>
  nodes.filter(({ type }) => type === "code").map((node) => exampleOf(path, node)),
).filter((example) => !example.skip && !isDiagram(example));

export const isFragment = ({ kind, scene }: Example) => Boolean(kind ?? scene);

export const isProgram = (example: Example) =>
  !isFragment(example) && !example.file && ["sh", "console", "js"].includes(example.language);

export function groupsOf(examples: Example[], nameOf: (example: Example) => string) {
  const names = [...new Set(examples.map(nameOf))];
  return names.map((name) => ({ name, examples: examples.filter((each) => nameOf(each) === name) }));
}
