import js from "@eslint/js";
import { defineConfig } from "eslint/config";
import tseslint from "typescript-eslint";

/** Each folder of src/ and the folders that it may import. Files directly in src/ are open to all. */
const MAY_IMPORT = {
  kernels: [],
  geodesy: ["kernels"],
  fetch: [],
  drawing: [],
  raster: ["kernels", "geodesy", "fetch", "drawing"],
  map: ["geodesy", "fetch", "drawing", "raster"],
  report: ["fetch", "drawing"],
  export: ["drawing", "raster"],
  app: ["kernels", "geodesy", "fetch", "drawing", "raster", "map", "report", "export"],
  jobs: ["app"],
  server: ["app", "jobs", "geodesy"],
  web: [],
  cli: ["app", "jobs", "geodesy", "server"],
};
const FOLDERS = Object.keys(MAY_IMPORT);

/** Covers import(), import types and re-exports too, which no-restricted-imports would miss in part. */
function forbidImports(pattern, message) {
  const selector = `:matches(ImportDeclaration, ImportExpression, TSImportType, ExportAllDeclaration, ExportNamedDeclaration) > Literal.source[value=/${pattern.replaceAll("/", "\\u002F")}/]`;
  return { "no-restricted-syntax": ["error", { selector, message }] };
}

const importDirections = FOLDERS.map((folder) => {
  const closed = FOLDERS.filter((other) => other !== folder && !MAY_IMPORT[folder].includes(other));
  return {
    files: [`src/${folder}/**/*.ts`],
    rules: forbidImports(
      `^(\\.\\./)+((${closed.join("|")})/|index\\.js)`,
      `src/${folder} may import only: ${MAY_IMPORT[folder].join(", ") || "the files directly in src/"}.`,
    ),
  };
});

export default defineConfig(
  { ignores: ["dist/"] },
  js.configs.recommended,
  tseslint.configs.recommended,
  {
    files: ["src/**/*.ts"],
    extends: [tseslint.configs.recommendedTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
      "@typescript-eslint/explicit-function-return-type": ["error", { allowExpressions: true }],
      "@typescript-eslint/switch-exhaustiveness-check": [
        "error",
        { considerDefaultExhaustiveForUnions: true },
      ],
      "no-eval": "error",
      "no-new-func": "error",
      "no-restricted-imports": ["error", "vm", "node:vm"],
    },
  },
  importDirections,
  {
    files: ["src/*.ts"],
    ignores: ["src/index.ts"],
    rules: forbidImports(
      `^\\./(${FOLDERS.join("|")})/`,
      "Files that every folder uses may import no folder.",
    ),
  },
  { files: ["assembly/**/*.ts"], rules: forbidImports("^(?!\\./)", "Kernels import only each other.") },
  {
    files: ["**/*.js"],
    languageOptions: { globals: { process: "readonly", console: "readonly", URL: "readonly" } },
  },
);
