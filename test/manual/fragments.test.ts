import { expect, test } from "vitest";
import { print } from "../../src/index.js";
import { folderWith } from "../support/apps.js";
import { readPdf } from "../support/pictures.js";
import { EXAMPLES, groupsOf, isFragment, isProgram } from "./examples.js";
import { FEATURES, jobOf, KINDS, type Fragment } from "./fragments.js";
import { SCENES, type Scene } from "./scenes.js";
import { startStandIn } from "./stand-in.js";

async function printed(fragments: Fragment[], scene: Scene, context) {
  const standIn = await startStandIn(scene);
  const pointedAtScene = (await scene.start?.(context)) ?? String;
  const local = [...(scene.fragments ?? []), ...fragments].map((fragment) => ({
    ...fragment,
    text: standIn.pointedHere(pointedAtScene(fragment.text)),
  }));
  const { files, request } = jobOf(local);
  const config = scene.app ?? folderWith({ ...files, ...scene.files });
  const result = await print({ config, spec: request, format: scene.format });
  const pages = result.format === "pdf" ? await readPdf(result.data) : [];
  const text = pages.map((page) => page.text).join("\n");
  return { ...result, files, request, pages, text, requests: standIn.requests };
}

test("every example has a way to run, or says why it has none", () => {
  const hasWay = (example) =>
    isProgram(example) ||
    ((example.file ? !example.kind : example.kind in KINDS) && (!example.scene || example.scene in SCENES));
  expect(EXAMPLES.filter((example) => !hasWay(example)).map(({ place }) => place)).toEqual([]);
});

test("every scene has an example", () => {
  expect(Object.keys(SCENES).filter((name) => !EXAMPLES.some(({ scene }) => scene === name))).toEqual([]);
});

test.for(
  groupsOf(EXAMPLES.filter(isFragment), ({ page, scene, place }) => (scene ? `${page}, ${scene}` : place)),
)("$name prints without warnings", async ({ examples }, context) => {
  const scene = SCENES[examples[0].scene] ?? {};
  const result = await printed(examples, scene, context);
  expect(result.warnings).toEqual([]);
  await scene.check?.(result, context);

  if (examples.some(({ kind }) => kind === "layer"))
    expect(result.pages[0].inkIn().amount, "what the layer drew").toBeGreaterThan(1);

  const style = examples.find(({ kind }) => kind === "style" || kind === "symbolizer");
  if (!style) return;
  const layer = { kind: "layer", text: JSON.stringify({ type: "geojson", geoJson: FEATURES }) };
  const [unstyled] = (await printed([layer], {}, context)).pages;
  expect(result.pages[0].inkIn().amount, "what the style drew").toBeGreaterThan(1);
  expect(result.pages[0].inkIn()).not.toEqual(unstyled.inkIn());
  const names = new RegExp(FEATURES.map(({ properties }) => properties.name).join("|"), "i");
  if (style.text.includes('"label"')) expect(result.text.replace(/\s/g, "")).toMatch(names);
});
