import { once } from "node:events";
import { createServer, type IncomingHttpHeaders, type RequestListener, type ServerResponse } from "node:http";
import type { AddressInfo } from "node:net";
import { text } from "node:stream/consumers";
import { onTestFinished } from "vitest";

/** A loopback server for the length of a test. */
export async function listen(listener: RequestListener) {
  const server = createServer(listener).listen(0, "127.0.0.1");
  await once(server, "listening");
  onTestFinished(() => {
    server.closeAllConnections();
    server.close();
  });
  return `http://127.0.0.1:${(server.address() as AddressInfo).port}`;
}

type Answer = Uint8Array | string | number | void;

/** `answer` gives a body or a status. If it gives neither, the response is its own business. */
export async function mapServer(answer: (url: URL, response: ServerResponse) => Answer | Promise<Answer>) {
  const requests: { url: URL; method?: string; headers: IncomingHttpHeaders; body: string }[] = [];
  const url: string = await listen(async (request, response) => {
    const asked = new URL(request.url!, url);
    requests.push({
      url: asked,
      method: request.method,
      headers: request.headers,
      body: await text(request),
    });
    const result = await answer(asked, response);
    if (typeof result === "number") response.writeHead(result).end();
    else if (result !== undefined) response.end(result);
  });
  return { url, requests };
}

/** The address of a server of ours that has just stopped. */
export async function deadServerUrl() {
  const server = createServer().listen(0, "127.0.0.1");
  await once(server, "listening");
  const { port } = server.address() as AddressInfo;
  await once(server.close(), "close");
  return `http://127.0.0.1:${port}`;
}

/** Level, column and row. */
export function tileOf(url: URL) {
  return /(\d+)\/(\d+)\/(\d+)\.\w+$/.exec(url.pathname)!.slice(1).map(Number);
}
