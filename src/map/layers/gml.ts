import { statusError } from "../../fetch/fetcher.js";
import { shownUrl } from "../../fetch/resource.js";
import { PrintError } from "../../print-error.js";
import { insideFile, provenanceOf } from "../../schema-reading.js";
import { decodeText } from "../../text-decoding.js";
import { readGml, ServiceException } from "../gml/gml-reader.js";
import type { Given } from "../map-layer.js";
import type { Feature } from "../vector/feature.js";
import type { DataContext } from "./layer.js";

export async function loadGml(
  { value: url, reading }: Given<string>,
  context: DataContext,
): Promise<Feature[]> {
  const field = provenanceOf(reading);
  const { status, bytes } = await context.fetcher.fetch({ url }, field);
  const file = insideFile(reading, shownUrl(url));
  const readFeatures = (): Feature[] => readGml(decodeText(bytes, provenanceOf(file)), file, context);
  if (status === 200) return readFeatures();

  // A WFS 2 sends its exception with an error status, and the exception says more.
  const { origin, place, problem, fix } = statusError(url, status, field);
  let reason = "";
  try {
    readFeatures();
  } catch (thrown) {
    if (thrown instanceof ServiceException) reason = `, and ${thrown.problem}`;
  }
  throw new PrintError({ origin, place, problem: problem + reason, fix });
}
