import { once } from "node:events";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import express from "express";
import { messageOf, serverError } from "../print-error.js";
import { sendTextError } from "../server/http-error.js";
import { pageRouter, type PageOptions } from "../server/page-router.js";
import { pathPrefix } from "../server/path-prefix.js";
import { printRouter, type PrintRouterOptions } from "../server/print-router.js";
import { MOST_HEADER_BYTES, PROTOCOL_PATHS } from "../server/protocol-routes.js";

export interface ServeArguments extends PrintRouterOptions, PageOptions {
  readonly port: number;
  readonly host: string;
  readonly prefix?: string;
}

export async function runServe({ port, host, ...options }: ServeArguments): Promise<void> {
  const prefix = pathPrefix(options.prefix);
  const routes = express.Router().use(PROTOCOL_PATHS, printRouter(options)).use(pageRouter(options));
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

  const server = createServer({ maxHeaderSize: MOST_HEADER_BYTES }, app).listen(port, host);
  await once(server, "listening").catch((thrown: unknown) => {
    throw serverError(
      `${host}:${port}`,
      `the service cannot listen here (${messageOf(thrown)})`,
      "Choose another --port or --host",
    );
  });
  // By exit(), so that the results are cleared away.
  for (const name of ["SIGINT", "SIGTERM", "SIGHUP"]) process.once(name, () => process.exit(0));
  const address = `${host.includes(":") ? `[${host}]` : host}:${(server.address() as AddressInfo).port}`;
  console.log(`truescale is listening at http://${address}${prefix}/print`);
}
