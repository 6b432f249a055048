import { posix } from "node:path";
import { z } from "zod";
import { JavaFault } from "../../java-format.js";
import { appError } from "../../print-error.js";
import { quote } from "../../quoting.js";
import { knownTimeZone } from "../../report/data/conventions.js";
import { simpleDateFormat } from "../../report/java/collections.js";
import { toText } from "../../report/java/values.js";
import { plainValue } from "../job-value.js";
import { defineProcessor } from "./processor.js";

const folderInApp = z
  .string()
  .transform((folder) => posix.normalize(folder.replaceAll("\\", "/")))
  .refine((folder) => !/^\.\.(\/|$)/.test(folder), "Name a folder inside the app's folder");

/** MapFish Print compiles a folder's templates here. We read them as they are needed, and only note where they are. */
export const reportBuilder = defineProcessor({
  keys: { directory: folderInApp.default(".") },
  inputs: {},
  outputs: {},
  async run(_inputs, { library, fetcher, warnings }, { directory }) {
    if (await fetcher.hasAppFolder(directory, { origin: "app", place: "!reportBuilder" }))
      library.addFolder(directory);
    else
      warnings.add(
        "!reportBuilder",
        `the app has no folder ${quote(directory)}, so no subreport is found there. Correct its directory`,
      );
    return {};
  },
});

export const dateFormat = defineProcessor({
  keys: { pattern: z.string() },
  inputs: { timezone: "plain" },
  optionalInputs: ["timezone"],
  outputs: { dateFormat: "plain" },
  run({ timezone }, { builtIns, warnings }, { pattern }) {
    const known = timezone ? knownTimeZone(toText(timezone)) : undefined;
    const zone = timezone ? (known ?? "GMT") : undefined;
    if (timezone && !known)
      warnings.add("!dateFormat", `the time zone ${quote(toText(timezone))} is unknown, so GMT is used`);
    try {
      return { dateFormat: plainValue(simpleDateFormat(pattern, builtIns.get("REPORT_LOCALE"), zone)) };
    } catch (thrown) {
      if (!(thrown instanceof JavaFault)) throw thrown;
      throw appError("!dateFormat", thrown.message, "Give a SimpleDateFormat pattern, such as dd.MM.yyyy");
    }
  },
});
