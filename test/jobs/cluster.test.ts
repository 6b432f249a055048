// What only a cluster has to stand. All that it shares with the embedded store is in store-suite.ts.
import { once } from "node:events";
import { mkdirSync, readdirSync, symlinkSync, utimesSync, writeFileSync } from "node:fs";
import type { ServerResponse } from "node:http";
import { join, resolve } from "node:path";
import { beforeEach, expect, test } from "vitest";
import { print } from "../../src/index.js";
import { folderWith, MAP_CONFIG, mapRequest, wmsAt } from "../support/apps.js";
import { ending, start } from "../support/command-line.js";
import { likenessOf } from "../support/pdf-likeness.js";
import { readPng } from "../support/pictures.js";
import { mapServer } from "../support/servers.js";
import { requireProgram } from "../support/viewers.js";
import { atlasRequest, colorOf, sheetsAt, wmsLayer, wmsPicture } from "./atlases.js";
import { nodesOf, PASSWORD, startRedis } from "./cluster.js";
import { eventually, launch, logs, originOf, stop } from "./service.js";

beforeEach((context) => requireProgram("redis-server", "redis-server", context));

async function cluster(env = {}) {
  const apps = folderWith({ "config.yaml": MAP_CONFIG });
  symlinkSync(resolve("templates/atlas"), join(apps, "atlas"));
  const data = folderWith();
  const redis = await startRedis();
  const nodes = nodesOf(redis.url, { apps, data, env: { TRUESCALE_SHEETS_PER_PART: "2", ...env } });
  return { redis, ...nodes, folder: join(data, "cluster"), files: () => readdirSync(join(data, "cluster")) };
}

/** A WMS that keeps its callers waiting until it is opened. */
async function gatedWms() {
  let open = () => {};
  const opened = new Promise<void>((resolve) => (open = resolve));
  const waiting = new Set<ServerResponse>();
  const server = await mapServer(async (asked, response) => {
    waiting.add(response.on("close", () => waiting.delete(response)));
    await opened;
    return wmsPicture(asked);
  });
  return {
    ...server,
    open,
    waiting,
    reached: (count = 1) => eventually(() => expect(waiting.size).toBeGreaterThanOrEqual(count)),
  };
}

const idOf = (ref: string) => ref.split("@")[0];
const atlasAt = (url: string, layer = {}) =>
  atlasRequest(sheetsAt(1, 2, 3, 4, 5, 6, 7), [wmsLayer(url, layer)]);

async function submitAtlas(
  service: { post: (...args: [object, object, string]) => Promise<Response> },
  spec: object,
) {
  return (await (await service.post(spec, {}, "atlas/report.pdf")).json()).ref as string;
}

test("an atlas over two workers, one of which is killed, equals the print of one process", async () => {
  const { serve, worker, files, redis } = await cluster();
  const named = (name: string) => worker([], { TRUESCALE_USER_AGENT: name });
  const [first, second, doomed, wms] = await Promise.all([
    serve(),
    serve(),
    named("doomed"),
    gatedWms(),
    named("survivor"),
  ]);
  const ref = await submitAtlas(first, atlasAt(wms.url));
  await eventually(() =>
    expect(new Set(wms.requests.map(({ headers }) => headers["user-agent"])).size).toBe(2),
  );
  // Eight pages make four parts, which are children of the job.
  expect(await redis.connect().scard(`truescale:large:${idOf(ref)}:dependencies`)).toBe(4);

  // Both workers are held up by parts, and still a small job gets through, by either node.
  const small = await second.post(mapRequest({}), {}, "buildreport.png");
  expect((await readPng(Buffer.from(await small.arrayBuffer()))).width).toBe(100);

  await stop(doomed, "SIGKILL");
  await first.stop("SIGKILL");
  wms.open();
  const status = await second.ended(ref);
  const whole = await print({ config: "templates/atlas", spec: atlasAt(wms.url) });
  expect(status).toMatchObject({ status: "finished", scales: whole.scales });
  expect(status.warnings ?? []).toEqual(whole.warnings);
  const likeness = await likenessOf(await second.download(ref));
  expect(likeness.pages).toHaveLength(8);
  expect(likeness).toEqual(await likenessOf(whole.data));
  await eventually(() =>
    expect(files().filter((name) => name.startsWith(idOf(ref)))).toEqual([`${idOf(ref)}.result`]),
  );
}, 120_000);

test("an atlas's progress is the sum of its parts'", async () => {
  const { serve, worker } = await cluster();
  // The last sheet lies at x = 70,000, and never gets its picture.
  const isOfLastSheet = ({ searchParams }: URL) => {
    const [minX, , maxX] = searchParams.get("BBOX")!.split(",").map(Number);
    return minX > 65_000 && maxX < 75_000;
  };
  const wms = await mapServer((asked) => (isOfLastSheet(asked) ? undefined : wmsPicture(asked)));
  const [service] = await Promise.all([serve(), worker()]);
  const ref = await submitAtlas(service, atlasAt(wms.url));
  await eventually(() => expect(wms.requests.some(({ url }) => isOfLastSheet(url))).toBe(true));
  // One worker makes two parts and prints them in turn. They count for nine tenths, and the second is unfinished.
  const { progress } = await service.status(ref);
  expect(progress).toMatchObject({ stage: "writing", pageCount: 8 });
  expect(progress.share).toBeGreaterThanOrEqual(0.45);
  expect(progress.share).toBeLessThan(0.9);
});

test("a part that fails, or a cancel, ends the whole atlas and leaves nothing behind", async () => {
  const { serve, worker, files, redis } = await cluster();
  const [service, wms, refusing] = await Promise.all([serve(), gatedWms(), mapServer(() => 403), worker()]);
  const failing = await submitAtlas(service, atlasAt(refusing.url, { failOnError: true }));
  expect(await service.ended(failing)).toMatchObject({
    status: "error",
    error: expect.stringContaining("403"),
  });

  const canceled = await submitAtlas(service, atlasAt(wms.url));
  await wms.reached();
  await service.cancel(canceled);
  expect(await service.status(canceled)).toMatchObject({ status: "canceled" });
  const client = redis.connect();
  await eventually(async () => {
    expect(wms.waiting.size).toBe(0);
    expect(files()).toEqual([]);
    for (const ref of [failing, canceled])
      expect(await client.keys(`*${idOf(ref)}*`)).toEqual([`truescale:job:${idOf(ref)}`]);
  });
});

test("while Redis is down the service answers 503, and after its restart every job finishes", async () => {
  const { serve, worker, redis } = await cluster({ TRUESCALE_JOBS: "2" });
  const [service, wms, renderer] = await Promise.all([serve(), gatedWms(), worker()]);
  const refs = [await submitAtlas(service, atlasAt(wms.url))];
  await wms.reached();
  while (refs.length < 5) refs.push(await service.submit(wmsAt(wms.url)));

  await redis.kill();
  for (const answer of [
    await service.post(mapRequest({})),
    await fetch(`${service.origin}/print/status/${refs[0]}.json`),
  ]) {
    expect(answer.status).toBe(503);
    expect(answer.headers.get("Retry-After")).toMatch(/^\d+$/);
  }
  // What runs now ends with nowhere to say so.
  wms.open();
  await eventually(() => expect(wms.waiting.size).toBe(0));
  await redis.start();

  for (const ref of refs) expect(await service.ended(ref)).toMatchObject({ status: "finished" });
  expect((await readPng(await service.download(refs[4]))).at(50, 50)).toEqual([
    ...colorOf("0,0,100,100"),
    255,
  ]);
  const log = service.log() + logs.get(renderer);
  expect(log).toContain("ECONNREFUSED");
  expect(log).not.toContain("word-of-the-test");
}, 120_000);

test("nodes that start before Redis take up their work once it is there, and a frozen one gives a 503", async () => {
  const { serve, worker, redis } = await cluster();
  await redis.kill();
  const started = worker();
  const service = await serve();
  expect((await service.post(mapRequest({}))).status).toBe(503);
  await redis.start();
  await started;
  const ref = await eventually(() => service.submit(mapRequest({})));
  expect(await service.ended(ref)).toMatchObject({ status: "finished" });
  redis.signal("SIGSTOP");
  expect((await service.post(mapRequest({}))).status).toBe(503);
});

test("on SIGTERM a worker finishes what it can in time, and hands the rest to another", async () => {
  const { serve, worker } = await cluster();
  const [service, wms, hurried] = await Promise.all([
    serve(),
    gatedWms(),
    worker([], { TRUESCALE_DRAIN_TIMEOUT: "0.1" }),
  ]);
  const ref = await service.submit(wmsAt(wms.url));
  await wms.reached();
  expect(await stop(hurried, "SIGTERM")).toBe(0);

  const patient = await worker();
  await eventually(() => expect(wms.requests).toHaveLength(2));
  const stopped = stop(patient, "SIGTERM");
  wms.open();
  expect(await stopped).toBe(0);
  expect(await service.status(ref)).toMatchObject({ status: "finished" });
});

test("a job that has lost its worker too often fails alone, and one of another format is left alone", async () => {
  const { serve, worker, redis } = await cluster();
  const [service, wms] = await Promise.all([serve(), gatedWms()]);
  const client = redis.connect();
  const keyOf = (ref: string) => `truescale:job:${idOf(ref)}`;
  const [poison, future] = [await service.submit(wmsAt(wms.url)), await service.submit(mapRequest({}))];
  // Seven tries are behind it, and the eighth is real.
  await client.hset(keyOf(poison), "tries:split", 7);
  await client.hset(keyOf(future), "format", 2);
  const doomed = await worker();
  await wms.reached();
  await stop(doomed, "SIGKILL");

  const bystander = await service.submit(mapRequest({}));
  await worker();
  expect(await service.ended(poison)).toMatchObject({
    status: "error",
    error: expect.stringContaining("8 times"),
  });
  expect(await service.ended(bystander)).toMatchObject({ status: "finished" });
  expect(wms.requests).toHaveLength(1);
  expect(await (await fetch(`${service.origin}/print/status/${future}.json`)).text()).toContain(
    "stored in format 2",
  );
  expect(await client.hmget(keyOf(future), "startedMs", "end")).toEqual([null, null]);
});

test("a large request stays out of Redis, a lost ticket is issued again, and stray files are cleared", async () => {
  const { serve, worker, redis, folder, files } = await cluster();
  const stray = join(folder, "00000000-0000-4000-8000-000000000000.result");
  mkdirSync(folder);
  writeFileSync(stray, "");
  utimesSync(stray, 1, 1);
  const service = await serve();
  const ref = await service.submit(
    { ...mapRequest({}), padding: "x".repeat(1e6) },
    { Authorization: "secret" },
  );
  const client = redis.connect();
  const stored = async () => JSON.stringify(await client.hgetall(`truescale:job:${idOf(ref)}`));
  expect((await stored()).length).toBeLessThan(2000);
  expect(await client.del("truescale:large:wait", `truescale:large:${idOf(ref)}`)).toBe(2);

  await worker();
  expect(await service.ended(ref)).toMatchObject({ status: "finished" });
  expect(await stored()).not.toContain("secret");
  await eventually(() => expect(files()).toEqual([`${idOf(ref)}.result`]));
});

test("a worker with another data folder says so", async () => {
  const { serve, worker } = await cluster();
  const [service] = await Promise.all([serve(), worker(["--data", folderWith()])]);
  expect((await service.ended(await service.submit(mapRequest({})))).error).toContain(
    "the same shared folder",
  );
});

test("the cluster's libraries load only with --redis", async () => {
  const loadsThem = async (...args: string[]) => {
    const child = launch(["serve", "--port", "0", "--data", folderWith(), ...args], { NODE_DEBUG: "module" });
    await fetch(`${await originOf(child)}/print/status/none.json`);
    const closed = once(child, "close");
    child.kill();
    await closed;
    return /node_modules.(bullmq|ioredis)/.test(logs.get(child)!);
  };
  expect(await Promise.all([loadsThem(), loadsThem("--redis", (await startRedis()).url)])).toEqual([
    false,
    true,
  ]);
});

test("a wrong URL or password is told without the password", async () => {
  const { url } = await startRedis();
  const data = folderWith();
  const { status, stderr } = await ending(
    start(["serve", "--redis", `redis://:${PASSWORD}@127.0.0.1`, "--data", data], "."),
  );
  expect([status, stderr]).toEqual([1, expect.stringContaining("percent-encoded")]);

  const service = await nodesOf(url.replace("pass", "other"), {
    apps: folderWith({ "config.yaml": MAP_CONFIG }),
    data,
    env: {},
  }).serve();
  expect((await service.post(mapRequest({}))).status).toBe(503);
  await eventually(() => expect(service.log()).toContain("WRONGPASS"));
  expect(stderr + service.log()).not.toContain("word-of-the-test");
});
