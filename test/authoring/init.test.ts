import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { print } from "../../src/index.js";
import { folderWith } from "../support/apps.js";
import { ending, start } from "../support/command-line.js";

test("init writes an app whose example prints with no warning, and whose files find their schemas", async () => {
  const folder = folderWith();
  const { status, stdout } = await ending(start(["init", "it's new/app"], folder));
  expect(status).toBe(0);
  expect(String(stdout)).toContain("truescale check 'it'\\''s new/app'");

  const app = join(folder, "it's new/app");
  const text = (name: string) => readFileSync(join(app, name), "utf8");
  const result = await print({ config: app, spec: text("requestData.json") });
  expect(result).toMatchObject({ format: "pdf", pageCount: 1, warnings: [] });
  expect(JSON.parse(text(JSON.parse(text("requestData.json")).$schema)).properties.layout.enum).toEqual([
    "A4 portrait",
  ]);
  expect(existsSync(join(app, /^# yaml-language-server: \$schema=(.*)/.exec(text("config.yaml"))![1]!))).toBe(
    true,
  );
  expect(JSON.parse(text(".vscode/settings.json"))["yaml.customTags"]).toContain("!map mapping");
});

test("init writes nothing where it would overwrite a file", async () => {
  const folder = folderWith({ "report.jrxml": "mine" });
  const { status, stderr } = await ending(start(["init", "."], folder));
  expect(status).toBe(1);
  expect(stderr).toContain('it already has "report.jrxml"');
  expect(readdirSync(folder)).toEqual(["report.jrxml"]);
  expect(readFileSync(join(folder, "report.jrxml"), "utf8")).toBe("mine");
});

test("init keeps a project's editor settings", async () => {
  const folder = folderWith({ ".vscode/settings.json": "{}" });
  expect((await ending(start(["init", "."], folder))).status).toBe(0);
  expect(readFileSync(join(folder, ".vscode/settings.json"), "utf8")).toBe("{}");
});
