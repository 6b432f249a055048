import { once } from "node:events";
import type { Server } from "node:http";
import type { AddressInfo } from "node:net";
import { messageOf, serverError } from "../print-error.js";

/** Gives the server's origin, with the port that it got. `portFlag` is how the command takes another. */
export async function listen(server: Server, host: string, port: number, portFlag: string): Promise<string> {
  await once(server.listen(port, host), "listening").catch((thrown: unknown) => {
    throw serverError(
      `${host}:${port}`,
      `truescale cannot listen here (${messageOf(thrown)})`,
      `Choose another ${portFlag} or --host`,
    );
  });
  return `http://${host.includes(":") ? `[${host}]` : host}:${(server.address() as AddressInfo).port}`;
}
