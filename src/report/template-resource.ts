import { posix } from "node:path";
import type { Fetcher } from "../fetch/fetcher.js";
import { statusError } from "../fetch/fetcher.js";
import type { Provenance } from "../print-error.js";

/** A file or a URL that a template names. A plain name is sought in the app's folder, and then beside the template. */
export async function readTemplateResource(
  location: string,
  templateFile: string,
  fetcher: Fetcher,
  from: Provenance,
): Promise<Buffer> {
  let { status, bytes } = await fetcher.fetch({ url: location }, from);
  if (status !== 200 && !location.includes(":"))
    ({ status, bytes } = await fetcher.fetch(
      { url: posix.join(posix.dirname(templateFile), location) },
      from,
    ));
  if (status !== 200) throw statusError(location, status, from);
  return bytes;
}
