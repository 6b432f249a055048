// What lists and tables have in common: each is a report of its own over a dataset of the report around it.
import { appError } from "../../print-error.js";
import { quote } from "../../quoting.js";
import { childNamed, childrenNamed, type XmlElement } from "../../xml.js";
import { placeOf, type Source } from "./source.js";

export const NO_MARGINS = { leftMargin: "0", rightMargin: "0", topMargin: "0", bottomMargin: "0" };

export function sharedTags({ root }: Source): XmlElement[] {
  return root.children.filter(({ name }) => ["property", "import", "style", "dataset"].includes(name));
}

export function datasetOf(component: XmlElement, source: Source): XmlElement {
  const name = childNamed(component, "datasetRun")?.attributes.subDataset;
  const dataset = childrenNamed(source.root, "dataset").find(({ attributes }) => attributes.name === name);
  if (dataset) return dataset;
  throw appError(
    placeOf(source, component),
    name === undefined
      ? `the ${component.attributes.kind} names no dataset`
      : `there is no dataset ${quote(name)}`,
    "Name a dataset of this report in the datasetRun's subDataset",
  );
}
