// Builds the page at / into dist/web, with all that it needs: it loads nothing from elsewhere.
import { writeFileSync } from "node:fs";
import { build } from "esbuild";
import { licencesOf } from "./licences.js";

const { metafile } = await build({
  entryPoints: ["src/web/main.ts", "src/web/page.css", "src/web/index.html", "src/web/icon.svg"],
  loader: { ".html": "copy", ".svg": "copy" },
  outdir: "dist/web",
  bundle: true,
  format: "esm",
  target: ["chrome111", "firefox115", "safari16.4"],
  minify: true,
  lineLimit: 500,
  banner: { js: "/*! For the licences of the code in this file, see licences.txt beside it. */" },
  metafile: true,
});
writeFileSync("dist/web/licences.txt", licencesOf(metafile, "The page holds code of these packages."));
