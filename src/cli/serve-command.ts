import { once } from "node:events";
import { createServer } from "node:http";
import { setTimeout as sleep } from "node:timers/promises";
import express from "express";
import { log, setLogLevel } from "../jobs/log.js";
import { AppFolder } from "../server/app-folder.js";
import { sendTextError } from "../server/http-error.js";
import { pageRouter, type PageOptions } from "../server/page-router.js";
import { pathPrefix } from "../server/path-prefix.js";
import { printRouter, type PrintRouterOptions } from "../server/print-router.js";
import { MOST_HEADER_BYTES, PROTOCOL_PATHS } from "../server/protocol-routes.js";
import { listen } from "./listen.js";
import { stopOnSignal } from "./stop-signals.js";

/** How long answers that are under way get, once the jobs have ended. */
const LAST_ANSWERS_MS = 3000;
const IDLE_CHECK_MS = 50;

export interface ServeArguments extends PrintRouterOptions, PageOptions {
  readonly port: number;
  readonly host: string;
  readonly prefix?: string;
}

export async function runServe({ port, host, ...options }: ServeArguments): Promise<void> {
  const prefix = pathPrefix(options.prefix);
  setLogLevel("info");
  const printing = printRouter(options);
  if (options.apps !== undefined && (await new AppFolder(options.apps).ids()).length === 0)
    log.warn({ apps: options.apps }, "there is no config.yaml in or below the folder of apps");
  const routes = express.Router().use(PROTOCOL_PATHS, printing).use(printing.monitoring, pageRouter(options));
  const app = express()
    .disable("x-powered-by")
    .use(prefix || "/", routes)
    .use((request, response) =>
      sendTextError(
        response,
        404,
        `There is no route ${request.method} ${request.path}. Start at ${prefix}/print/apps.json.`,
      ),
    );

  const server = createServer({ maxHeaderSize: MOST_HEADER_BYTES }, app);
  const origin = await listen(server, host, port, "--port").catch(async (thrown: unknown) => {
    await printing.close();
    throw thrown;
  });
  stopOnSignal(async () => {
    await printing.drain();
    setInterval(() => server.closeIdleConnections(), IDLE_CHECK_MS);
    await Promise.race([once(server.close(), "close"), sleep(LAST_ANSWERS_MS)]);
    await printing.close();
  });
  const base = origin + prefix;
  console.log(`truescale is listening at ${base}/print\nTo make a print in a browser, open ${base}/`);
}
