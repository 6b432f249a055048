// A cluster of real processes around a Redis of the test's own.
import { spawn, type ChildProcess } from "node:child_process";
import { once } from "node:events";
import { Redis } from "ioredis";
import { expect, onTestFinished } from "vitest";
import { folderWith } from "../support/apps.js";
import { deadServerUrl } from "../support/servers.js";
import {
  clientOf,
  eventually,
  launch,
  logs,
  originOf,
  stop,
  type Setup,
  type StartService,
} from "./service.js";

export const PASSWORD = "pass/word-of-the-test";

export async function startRedis() {
  const { port } = new URL(await deadServerUrl());
  const url = `redis://:${encodeURIComponent(PASSWORD)}@127.0.0.1:${port}`;
  const settings = {
    port,
    bind: "127.0.0.1",
    requirepass: PASSWORD,
    appendonly: "yes",
    appendfsync: "always",
    save: "",
  };
  const cwd = folderWith();
  let server: ChildProcess;
  const start = async () => {
    server = spawn(
      "redis-server",
      Object.entries(settings).flatMap(([name, value]) => [`--${name}`, value]),
      { cwd },
    );
    let output = "";
    server.stdout!.on("data", (chunk) => (output += chunk));
    await eventually(() => expect(output).toContain("Ready to accept connections"));
  };
  const kill = async () => void (await stop(server, "SIGKILL"));
  onTestFinished(kill);
  await start();
  const connect = () => {
    const client = new Redis(url);
    onTestFinished(() => client.disconnect());
    return client;
  };
  return { url, start, kill, connect, signal: (name: NodeJS.Signals) => server.kill(name) };
}

export function nodesOf(redisUrl: string, { apps, data, env }: Setup) {
  const shared = ["--redis", redisUrl, "--apps", apps, "--data", data];
  return {
    async serve() {
      const child = launch(["serve", "--port", "0", ...shared], env);
      return clientOf({ origin: await originOf(child), processes: [child] });
    },
    /** Its flags come as variables, unless `args` has them. */
    async worker(args: string[] = [], ownEnv = {}) {
      const variables = { TRUESCALE_REDIS: redisUrl, TRUESCALE_APPS: apps, TRUESCALE_DATA: data };
      const child = launch(["worker", ...args], { ...env, ...variables, ...ownEnv });
      const [line] = await Promise.race([once(child.stdout, "data"), once(child, "close")]);
      if (child.exitCode !== null) throw new Error(`the worker did not start: ${logs.get(child)}`);
      return Object.assign(child, { origin: /http:\/\/[\d.:]+/.exec(String(line))?.[0] });
    },
  };
}

export const startCluster: StartService = async (setup) => {
  const nodes = nodesOf((await startRedis()).url, setup);
  return async () => {
    const [{ origin, processes }, worker] = await Promise.all([nodes.serve(), nodes.worker()]);
    return { origin, processes: [...processes, worker] };
  };
};
