import { mkdirSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { afterAll, expect, test, vi } from "vitest";
import { watchFolder } from "../../src/server/page-watcher.js";
import { box, feature, folderWith } from "../support/apps.js";
import { closeBrowser, openPage, PATIENTLY, servePage, shownPicture, textOf } from "../support/browser.js";

vi.setConfig({ testTimeout: 180_000 });
afterAll(closeBrowser);

const config = (widthPt: number | string) => `templates:
  main: !template
    reportTemplate: main.jrxml
    attributes:
      map: !map { width: ${widthPt}, height: 50, maxDpi: 300 }
      note: !string { default: "" }
    processors: [!createMap {}]
`;
const template = (color: string, expression = "$P{mapSubReport}") => `<?xml version="1.0"?>
<jasperReport name="main" pageWidth="100" pageHeight="100" columnWidth="100" leftMargin="0" rightMargin="0" topMargin="0" bottomMargin="0">
  <parameter name="mapSubReport" class="java.lang.String"/>
  <title height="100">
    <element kind="rectangle" x="0" y="60" width="100" height="40" backcolor="${color}"/>
    <element kind="subreport" x="0" y="0" width="100" height="50"><expression>${expression}</expression></element>
  </title>
</jasperReport>`;
const style = (fillColor: string) =>
  JSON.stringify({ version: 2, "*": { symbolizers: [{ type: "polygon", fillColor, fillOpacity: 1 }] } });
const layer = {
  type: "geojson",
  geoJson: feature("Polygon", [box(-9, -9, 200, 200)]),
  style: "file://styles/land.json",
};
const request = { layout: "main", attributes: { map: { bbox: [0, 0, 100, 50], dpi: 72, layers: [layer] } } };

function saveByRename(path: string, text: string) {
  writeFileSync(`${path}.tmp`, text);
  renameSync(`${path}.tmp`, path);
}

test("saving any file of an app redraws the preview, and an error names file and line until it is mended", async (context) => {
  const app = folderWith({
    "config.yaml": config("wide"),
    "main.jrxml": template("#FF0000"),
    "styles/land.json": style("#00FF00"),
    "requestData.json": JSON.stringify(request),
  });
  const page = await openPage(await servePage(["--apps", app], { TRUESCALE_WATCH: "true" }), context);
  const colorAt = (x: number, y: number) =>
    expect.poll(async () => (await shownPicture(page, "Live preview")).at(x, y).slice(0, 3), PATIENTLY);
  await textOf(page, ".problem").toMatch(/^config\.yaml:5\b/);

  saveByRename(join(app, "config.yaml"), config(100));
  await colorAt(50, 80).toEqual([255, 0, 0]);
  await colorAt(75, 25).toEqual([0, 255, 0]);
  await textOf(page, ".problem").toBe("");

  saveByRename(join(app, "requestData.json"), "{\n,");
  await textOf(page, ".problem").toMatch(/^requestData\.json:2\b/);
  const attributes = { ...request.attributes, note: "saved" };
  saveByRename(join(app, "requestData.json"), JSON.stringify({ ...request, attributes }));
  await expect.poll(() => page.getByLabel("Note").inputValue(), PATIENTLY).toBe("saved");
  await page.getByLabel("Note").fill("mine");

  saveByRename(join(app, "main.jrxml"), template("#0000FF", "$P{mapSubReport} +"));
  await textOf(page, ".problem").toMatch(/^main\.jrxml:6\b/);
  saveByRename(join(app, "main.jrxml"), template("#0000FF"));
  await colorAt(50, 80).toEqual([0, 0, 255]);
  await textOf(page, ".problem").toBe("");

  writeFileSync(join(app, "styles/land.json"), style("#FFFF00"));
  await colorAt(75, 25).toEqual([255, 255, 0]);
  saveByRename(join(app, "config.yaml"), config(50));
  await colorAt(75, 25).toEqual([255, 255, 255]);
  await textOf(page, "#frame-size").toBe("18 × 18 mm");
  expect(await page.getByLabel("Note").inputValue()).toBe("mine");
});

test("the watcher follows folders that are made or replaced, and passes over scratch files and results", async () => {
  const root = folderWith({ "app/a": "", "results/a": "" });
  const onChange = vi.fn();
  await watchFolder(root, { ignored: join(root, "results"), onChange });
  const heard = async (change: () => void) => {
    onChange.mockClear();
    change();
    await vi.waitFor(() => expect(onChange).toHaveBeenCalled(), PATIENTLY);
  };
  for (const name of ["results/b", "app/.a.swp", "app/a~", "app/shop.db-wal"])
    writeFileSync(join(root, name), "");
  await new Promise((resolve) => setTimeout(resolve, 300));
  expect(onChange).not.toHaveBeenCalled();

  const deep = join(root, "new", "deep");
  await heard(() => mkdirSync(deep, { recursive: true }));
  await heard(() => writeFileSync(join(deep, "a"), "1"));
  await heard(() => {
    rmSync(join(root, "new"), { recursive: true });
    mkdirSync(deep, { recursive: true });
  });
  for (const text of ["2", "3"]) await heard(() => saveByRename(join(deep, "a"), text));
});
