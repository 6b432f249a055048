import { ESLint } from "eslint";
import tseslint from "typescript-eslint";
import { expect, test } from "vitest";

const eslint = new ESLint({ overrideConfig: tseslint.configs.disableTypeChecked });

test.each([
  ["src/report/fill/x.ts", 'export { createView } from "../../map/view.js";', true],
  ["src/drawing/x.ts", 'await import("../fetch/fetcher.js");', true],
  ["src/server/x.ts", 'import "../raster/pool.js";', true],
  ["src/x.ts", 'import "./app/print.js";', true],
  ["assembly/x.ts", 'import "../src/units";', true],
  ["src/map/layers/x.ts", 'import "../../fetch/fetcher.js";', false],
])("in %s, %s is refused by the linter: %s", async (filePath, code, isRefused) => {
  const [{ messages }] = await eslint.lintText(code, { filePath });
  expect(messages.map(({ ruleId }) => ruleId)).toEqual(isRefused ? ["no-restricted-syntax"] : []);
});
