import { generateKeyPairSync } from "node:crypto";
import { once } from "node:events";
import { createServer, request } from "node:http";
import { createServer as createSecureServer, type ServerOptions } from "node:https";
import { connect, type AddressInfo, type Server, type Socket } from "node:net";
import forge from "node-forge";
import { onTestFinished } from "vitest";
import { loadApp } from "../../src/app/config/load-app.js";
import { Fetcher } from "../../src/fetch/fetcher.js";
import { folderWith, MAP_CONFIG } from "./apps.js";

export const FROM = { origin: "request", place: "here" } as const;

/** The fetcher of a job whose config has these root keys. */
export async function fetcherWith(rootKeys = "", files = {}) {
  const app = await loadApp(folderWith({ "config.yaml": rootKeys + MAP_CONFIG, ...files }));
  const stop = new AbortController();
  onTestFinished(() => stop.abort());
  const fetcher = new Fetcher(app.directory, stop.signal, app.network);
  return {
    status: async (url: string) => (await fetcher.fetch({ url }, FROM)).status,
    text: async (url: string) => String(await fetcher.read(url, FROM)),
  };
}

async function portOf(server: Server) {
  const sockets = new Set<Socket>();
  server.on("connection", (socket) => sockets.add(socket));
  await once(server.listen(0, "127.0.0.1"), "listening");
  onTestFinished(() => {
    for (const socket of sockets) socket.destroy();
    server.close();
  });
  return (server.address() as AddressInfo).port;
}

/** A self-signed certificate for 127.0.0.1. */
export function newIdentity(name: string) {
  const pair = generateKeyPairSync("rsa", { modulusLength: 2048 });
  const key = pair.privateKey.export({ type: "pkcs8", format: "pem" }) as string;
  const privateKey = forge.pki.privateKeyFromPem(key);
  const certificate = forge.pki.createCertificate();
  certificate.publicKey = forge.pki.setRsaPublicKey(privateKey.n, privateKey.e);
  certificate.serialNumber = "01";
  certificate.validity.notBefore = new Date(Date.now() - 3_600_000);
  certificate.validity.notAfter = new Date(Date.now() + 3_600_000);
  certificate.setSubject([{ name: "commonName", value: name }]);
  certificate.setIssuer([{ name: "commonName", value: name }]);
  certificate.setExtensions([{ name: "subjectAltName", altNames: [{ type: 7, ip: "127.0.0.1" }] }]);
  certificate.sign(privateKey, forge.md.sha256.create());
  return { key, cert: forge.pki.certificateToPem(certificate) };
}

export function pkcs12Of(key: string | undefined, certificates: string[], password: string) {
  const store = forge.pkcs12.toPkcs12Asn1(
    key ? forge.pki.privateKeyFromPem(key) : null,
    certificates.map((pem) => forge.pki.certificateFromPem(pem)),
    password,
  );
  return Buffer.from(forge.asn1.toDer(store).getBytes(), "latin1");
}

/** Answers with the names of the headers that it got. */
export async function secureServer(options: ServerOptions) {
  const server = createSecureServer(options, ({ headers }, response) =>
    response.end(`secure ${Object.keys(headers)}`),
  );
  return `https://127.0.0.1:${await portOf(server)}`;
}

/** Leads only to loopback, whatever host is asked for. With `login`, it refuses any other. */
export async function proxyServer({ login, identity }: { login?: string; identity?: ServerOptions } = {}) {
  const asked: string[] = [];
  const wanted = login && `Basic ${Buffer.from(login).toString("base64")}`;
  const server = identity ? createSecureServer(identity) : createServer();
  server.on("request", (incoming, response) => {
    asked.push(`${incoming.method} ${incoming.url}`);
    const { "proxy-authorization": given, ...headers } = incoming.headers;
    if (given !== wanted) return void response.writeHead(407).end();
    const { port, pathname, search } = new URL(incoming.url!);
    const options = { host: "127.0.0.1", port, path: pathname + search, method: incoming.method, headers };
    incoming.pipe(
      request(options, (answer) => answer.pipe(response.writeHead(answer.statusCode!, answer.headers))),
    );
  });
  server.on("connect", (incoming, socket) => {
    asked.push(`CONNECT ${incoming.url}`);
    if (incoming.headers["proxy-authorization"] !== wanted)
      return void socket.end("HTTP/1.1 407 No\r\nContent-Length: 0\r\n\r\n");
    const far = connect(Number(incoming.url!.split(":")[1]), "127.0.0.1", () =>
      socket.write("HTTP/1.1 200 OK\r\n\r\n"),
    );
    socket.on("error", () => far.destroy()).on("close", () => far.destroy());
    socket.pipe(far.on("error", () => socket.destroy())).pipe(socket);
  });
  return { port: await portOf(server), asked };
}
