import { once } from "node:events";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import express from "express";
import { messageOf, serverError } from "../print-error.js";
import { sendTextError } from "../server/http-error.js";
import { pageRouter, type PageOptions } from "../server/page-router.js";
import { printRouter, type PrintRouterOptions } from "../server/print-router.js";

export interface ServeArguments extends PrintRouterOptions, PageOptions {
  readonly port: number;
  readonly host: string;
}

export async function runServe({ port, host, ...options }: ServeArguments): Promise<void> {
  const app = express()
    .disable("x-powered-by")
    .use("/print", printRouter(options))
    .use(pageRouter(options))
    .use((request, response) =>
      sendTextError(
        response,
        404,
        `There is no route ${request.method} ${request.path}. Start at /print/apps.json.`,
      ),
    );

  const server = createServer(app).listen(port, host);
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
  console.log(`truescale is listening at http://${address}/print`);
}
