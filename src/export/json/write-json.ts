// The JSON metadata export: the values that a template's properties pick from the filled pages.
import { appError } from "../../print-error.js";
import { quote } from "../../quoting.js";
import { exportProperty } from "../export-properties.js";
import { forEachElement } from "../navigation.js";
import type { Printout, Writer } from "../printout.js";
import { TextFile } from "../text-file.js";
import { JSON_PREFIX, valuesOf } from "./element-values.js";
import { emptyArray, growSchema, membersAlong, readSchema, type SchemaNode } from "./schema.js";
import { ValueTree } from "./value-tree.js";

export const writeJson: Writer = async (printout, output) => {
  const { pages, properties, warnings } = printout;
  if (exportProperty(properties, "json.escape.members")?.toLowerCase() === "false")
    warnings.add(
      `${JSON_PREFIX}escape.members`,
      "names are quoted all the same, since bare ones are not JSON",
    );
  const schema = await loadSchema(printout);
  const root = schema ?? emptyArray();
  const tree = new ValueTree(root);
  for (const { elements } of pages) {
    forEachElement(elements, ({ element }) => {
      for (const { path, text, repeats } of valuesOf(element, warnings)) {
        const names = path.split(".");
        if (!schema) growSchema(root, names);
        const members = membersAlong(root, names);
        if (members && tree.add(members, text, repeats)) continue;
        const cause = members ? "it has one already and is in no array" : "the schema has no value there";
        warnings.add(element.place, `a value for ${quote(path)} is left out, since ${cause}`);
      }
    });
  }
  if (tree.isEmpty)
    warnings.add(
      "outputFormat",
      `the JSON is empty, since no printed element has a usable ${JSON_PREFIX}path`,
    );
  const file = new TextFile(output);
  tree.write(file);
  file.flush();
};

async function loadSchema({ properties, readFile }: Printout): Promise<SchemaNode | undefined> {
  const name = exportProperty(properties, "json.schema");
  if (!name) return undefined;
  const bytes = await readFile(name);
  if (bytes) return readSchema(bytes, name);
  throw appError(`${JSON_PREFIX}schema`, `there is no file ${quote(name)}`, "Check the name and the folder");
}
