// Reads each layout's templates, and then the app's other ones.
import { posix } from "node:path";
import { recovering, recoveringAsync } from "../../faults.js";
import type { Given } from "../../map/map-layer.js";
import { checkParameter } from "../../report/fill-report.js";
import { double, int, type JavaValue } from "../../report/java/values.js";
import type { Template } from "../../report/jrxml/template.js";
import { TemplateLibrary } from "../../report/template-library.js";
import type { App, Layout } from "../config/load-app.js";
import { TAG_KEY } from "../config/yaml-document.js";
import { UNKNOWN_OUTPUTS } from "../processors/wiring.js";
import type { AppCheck } from "./app-check.js";
import { TemplateWalk } from "./template-walk.js";
import { processorsOf, valueAt } from "./written-config.js";

/** By the processor's tag. */
const TEMPLATE_KEYS = new Map([
  ["!createDataSource", "reportTemplate"],
  ["!prepareLegend", "template"],
  ["!prepareTable", "jasperTemplate"],
]);

/** A value of each class that capabilities.json names. */
const SAMPLES = new Map<unknown, JavaValue>([
  ["String", ""],
  ["Integer", int(0)],
  ["Double", double(0)],
  ["Boolean", true],
]);

export async function checkTemplates(check: AppCheck): Promise<void> {
  const { app, config, files, fetcher, findings } = check;
  const reached = new Set<string>();
  for (const [name, layout] of app.layouts) {
    await findings.gather(async (warnings) => {
      const library = new TemplateLibrary(fetcher, warnings);
      const walk = new TemplateWalk({ ...check, library, warnings }, reached);
      await checkLayout(app, layout, processorsOf(config, name), library, walk);
    });
  }

  // No print is known to need these, but a request may name one.
  for (const file of files.filter((name) => /\.jrxml$/i.test(name))) {
    if (reached.has(file)) continue;
    await findings.gather(
      async (warnings) => {
        const library = new TemplateLibrary(fetcher, warnings);
        await new TemplateWalk({ ...check, library, warnings }, new Set()).visit(
          await library.load(file, file),
        );
      },
      { severity: "warning" },
    );
  }
}

async function checkLayout(
  app: App,
  layout: Layout,
  processors: readonly Given[],
  library: TemplateLibrary,
  walk: TemplateWalk,
): Promise<void> {
  if (!layout.report) return;
  const { file, place } = layout.report;
  const main = await recoveringAsync(() => library.load(file, place), undefined);
  const folder = posix.dirname(file.replaceAll("\\", "/"));
  library.addFolder(folder);
  for (const { value: processor } of processors) {
    const directory = valueAt(processor, TAG_KEY) === "!reportBuilder" && valueAt(processor, "directory");
    if (typeof directory === "string") library.addFolder(posix.normalize(directory.replaceAll("\\", "/")));
  }

  if (main) {
    checkParameters(main, layout);
    const given = new Map([...layout.valueTypes.keys()].map((name) => [name, [] as string[]]));
    if (!app.resourceBundle) given.delete("REPORT_RESOURCE_BUNDLE");
    await walk.visit(
      main,
      layout.attributes.has("SUBREPORT_DIR") ? given : given.set("SUBREPORT_DIR", [folder]),
    );
  }
  for (const { value: processor, reading } of processors) {
    const key = TEMPLATE_KEYS.get(String(valueAt(processor, TAG_KEY)));
    const name = key && valueAt(processor, key);
    if (key && typeof name === "string") await walk.follow(name, reading.placeOf([key]), "");
  }
}

function checkParameters({ parameters }: Template, { attributes, valueTypes }: Layout): void {
  for (const parameter of parameters) {
    const isGiven = valueTypes.has(parameter.name) || valueTypes.has(UNKNOWN_OUTPUTS);
    const value = isGiven ? SAMPLES.get(attributes.get(parameter.name)?.capabilities.type) : null;
    if (value !== undefined) recovering(() => checkParameter(parameter, value), undefined);
  }
}
