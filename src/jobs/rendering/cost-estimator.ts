import { readFile, stat } from "node:fs/promises";
import pLimit from "p-limit";
import { currentApp } from "../../app/config/app-cache.js";
import { isJsonObject, parseJson, type JsonObject } from "../../json.js";
import type { JobCost } from "./admission.js";
import { estimateCost, smallJobMiB } from "./job-cost.js";
import type { RequestSource } from "./renderer-messages.js";

/** These bound the event loop's work for a job to a few milliseconds. The lenient parser is the slower one. */
const MOST_READ_BYTES = 512 * 1024;
const MOST_LENIENT_CHARACTERS = 16 * 1024;
const OPEN_FILES = 4;

/** Reads what an estimate needs, and no more. */
export class CostEstimator {
  readonly #reading = pLimit(OPEN_FILES);

  async estimate(configPath: string, source: RequestSource, format?: string): Promise<JobCost> {
    return this.#reading(async () => {
      const app = await currentApp(configPath).catch(() => undefined);
      // It fails at once, and the renderer says why.
      if (!app) return { memoryMiB: smallJobMiB(), isLarge: false };
      const requestBytes = typeof source === "string" ? source.length : (await stat(source.path)).size;
      if (requestBytes > MOST_READ_BYTES) return estimateCost({ app, requestBytes, format });
      const text = typeof source === "string" ? source : await readFile(source.path, "utf8");
      return estimateCost({ app, request: objectIn(text), requestBytes, format });
    });
  }
}

function objectIn(text: string): JsonObject | undefined {
  try {
    const value: unknown =
      text.length > MOST_LENIENT_CHARACTERS
        ? JSON.parse(text)
        : parseJson(text, { origin: "request", place: "request" });
    return isJsonObject(value) ? value : undefined;
  } catch {
    return undefined;
  }
}
