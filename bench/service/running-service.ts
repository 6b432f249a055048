// A `truescale serve` process, and a client of it.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { request } from "node:http";
import { join } from "node:path";
import { buffer } from "node:stream/consumers";
import { setTimeout as sleep } from "node:timers/promises";
import { CLI } from "../sheets/contenders.js";

const POLL_MS = 20;

export interface Service {
  readonly pid: number;
  readonly data: string;
  /** Rejects unless the answer is 200. A body makes it a POST. */
  call(path: string, body?: string): Promise<Buffer>;
  /** Gives the job's ref. */
  submit(app: string, format: string, body: string): Promise<string>;
  /** Rejects if the job failed. */
  isDone(ref: string): Promise<boolean>;
  finished(ref: string): Promise<void>;
}

export async function withService<Value>(
  apps: string,
  settings: Record<string, string>,
  use: (service: Service) => Promise<Value>,
): Promise<Value> {
  const data = join(apps, ".data");
  const child = spawn(process.execPath, [CLI, "serve", "--apps", apps, "--data", data, "--port", "0"], {
    env: { ...process.env, ...settings },
    stdio: ["ignore", "pipe", "ignore"],
  });
  try {
    const url = /http:\S+\/print/.exec(String(await once(child.stdout, "data")))![0];
    child.stdout.resume();
    return await use({ pid: child.pid!, data, ...clientOf(url) });
  } finally {
    child.kill();
    await once(child, "exit");
  }
}

function clientOf(url: string): Omit<Service, "pid" | "data"> {
  const call = async (path: string, body?: string): Promise<Buffer> => {
    const [response] = await once(
      request(url + path, { method: body ? "POST" : "GET" }).end(body),
      "response",
    );
    const answer = await buffer(response);
    if (response.statusCode !== 200) throw new Error(`${path}: ${String(answer)}`);
    return answer;
  };
  const isDone = async (ref: string): Promise<boolean> => {
    const { done, error } = JSON.parse(String(await call(`/status/${ref}.json`)));
    if (error) throw new Error(error);
    return done;
  };
  return {
    call,
    isDone,
    submit: async (app, format, body) => JSON.parse(String(await call(`/${app}/report.${format}`, body))).ref,
    async finished(ref) {
      while (!(await isDone(ref))) await sleep(POLL_MS);
    },
  };
}
