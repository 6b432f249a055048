// Joins the code that threads run into a few files. Finding and linking its hundreds of modules one by one would
// cost a short print more than its map does.
import { readdirSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { build } from "esbuild";
import { licencesOf } from "./licences.js";

/** The packages that nearly every job loads. All others are imported from where npm put them. */
const JOINED = /^(zod|yaml|pdf-lib|saxes|json5|p-limit|geographiclib-geodesic|linebreak)$/;

const choosePackages = {
  name: "choose-packages",
  setup(plugin) {
    plugin.onResolve({ filter: /^[^.]/ }, ({ path, kind, importer }) =>
      kind === "entry-point" || JOINED.test(path) || importer.includes("node_modules")
        ? undefined
        : { path, external: true },
    );
    // Our messages are in English.
    plugin.onLoad({ filter: /zod.v4.locales.index\.js$/ }, () => ({
      contents: 'export { default as en } from "./en.js";',
    }));
    // Only its objects are used, which its index files would bring with fonts, forms and codecs.
    plugin.onResolve({ filter: /^\./ }, async ({ path, importer, resolveDir, kind, pluginData }) => {
      if (pluginData || !/node_modules.pdf-lib/.test(importer)) return undefined;
      return { ...(await plugin.resolve(path, { resolveDir, kind, pluginData: true })), sideEffects: false };
    });
  },
};

export default async function bundleThreads() {
  // Directly in dist/, where package-root.ts expects to run.
  const { metafile } = await build({
    entryPoints: {
      "thread-job": "src/app/job-thread.ts",
      "thread-intake": "src/server/intake-thread.ts",
      "thread-store": "src/jobs/embedded/store-thread.ts",
      "thread-renderer": "src/jobs/rendering/renderer-main.ts",
      "thread-raster": "src/raster/worker/main.ts",
    },
    outdir: "dist",
    chunkNames: "thread-[name]-[hash]",
    bundle: true,
    splitting: true,
    format: "esm",
    platform: "node",
    target: "node20.9",
    alias: { "pdf-lib": "pdf-lib/es/index.js", yaml: "./node_modules/yaml/browser/index.js" },
    minifyWhitespace: true,
    lineLimit: 200,
    metafile: true,
    plugins: [choosePackages],
  });
  for (const name of readdirSync("dist")) {
    const isStale = /^thread-.*-[A-Z\d]{8}\.js$/.test(name) && !metafile.outputs[`dist/${name}`];
    if (isStale) rmSync(join("dist", name));
  }
  writeFileSync(
    "dist/thread-licences.txt",
    licencesOf(metafile, "The thread-*.js files hold code of these packages."),
  );
}

if (process.argv[1]?.endsWith("bundle-threads.js")) await bundleThreads();
