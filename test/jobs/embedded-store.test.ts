import { mkdirSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import Libsql from "libsql";
import { describe, expect, test } from "vitest";
import { migrate } from "../../src/jobs/embedded/store-format.js";
import { printRouter } from "../../src/index.js";
import { folderWith, MAP_CONFIG, mapRequest } from "../support/apps.js";
import { readPng } from "../support/pictures.js";
import { childrenOf, filesBelow, gatedServer, textBelow } from "./observing.js";
import { deploy, eventually, startEmbedded } from "./service.js";
import { storeSuite } from "./store-suite.js";

describe("with the embedded store", () => storeSuite(startEmbedded));

test("a job whose renderer always dies fails after three tries, and its neighbour prints", async () => {
  const [doomed, innocent] = [await gatedServer(), await gatedServer()];
  const service = await (await deploy(startEmbedded)).start();
  const innocentRef = await service.submit(innocent.request);
  await innocent.asked(1);
  const [spared] = childrenOf(service.processes[0]);
  const ref = await service.submit(doomed.request);
  for (const tries of [1, 2, 3]) {
    await doomed.asked(tries);
    for (const pid of childrenOf(service.processes[0])) if (pid !== spared) process.kill(pid, "SIGKILL");
  }
  expect(await service.ended(ref)).toMatchObject({
    status: "error",
    error: expect.stringMatching(/died 3 times/),
  });
  innocent.open();
  expect(await service.ended(innocentRef)).toMatchObject({ status: "finished" });
  expect(innocent.requests).toHaveLength(1);

  const get = async (path: string) => (await fetch(service.origin + path)).text();
  expect(await get("/metrics")).toContain('truescale_jobs_ended_total{status="error",origin="server"} 1');
  expect([await get("/metrics/ping"), await get("/health")]).toEqual(["pong\n", "ok\n"]);
  expect(JSON.parse(await get("/metrics/healthcheck")).jobQueueStatus.healthy).toBe(true);
  const events = service
    .log()
    .trim()
    .split("\n")
    .map((line) => JSON.parse(line));
  expect(events).toContainEqual(expect.objectContaining({ ref, level: "error", msg: "job failed" }));
});

test("a time-out ends even a renderer that cannot answer", async () => {
  const gate = await gatedServer();
  const service = await (await deploy(startEmbedded, { TRUESCALE_JOB_TIMEOUT: "2" })).start();
  const ref = await service.submit(gate.request);
  process.kill(await eventually(() => childrenOf(service.processes[0])[0].valueOf()), "SIGSTOP");
  expect((await service.ended(ref)).error).toMatch(/the job took over 2 s/);
  expect(childrenOf(service.processes[0])).toEqual([]);
});

test("SIGTERM lets the running job end, and leaves the waiting one with its headers to the next service", async () => {
  const config = MAP_CONFIG.replace("- !createMap", "- !forwardHeaders { all: true }\n      - !createMap");
  const deployment = await deploy(startEmbedded, { TRUESCALE_JOBS: "1" }, { "config.yaml": config });
  const [gate, first] = [await gatedServer(), await deployment.start()];
  const running = first.post(gate.request, {}, "buildreport.png");
  await gate.asked(1);
  const waiting = await first.submit(gate.request, { "X-Token": "open-sesame" });
  const stopped = first.stop("SIGTERM");
  await eventually(async () => expect((await fetch(`${first.origin}/ready`)).status).toBe(503));
  expect((await first.post(gate.request)).status).toBe(503);
  gate.open();
  expect((await readPng(Buffer.from(await (await running).arrayBuffer()))).width).toBe(100);
  expect([await stopped, gate.requests.length]).toEqual([[0], 1]);
  const secrets = filesBelow(deployment.data).filter((path) => readFileSync(path).includes("open-sesame"));
  expect(secrets.map((path) => statSync(path).mode & 0o777)).toEqual([0o600]);

  expect(await (await deployment.start()).ended(waiting)).toMatchObject({ status: "finished" });
  expect(gate.requests[1].headers["x-token"]).toBe("open-sesame");
  expect(textBelow(deployment.data)).not.toContain("open-sesame");
});

test("two services on one folder answer for each other, and take over only from the dead", async () => {
  const [deployment, gate] = [await deploy(startEmbedded), await gatedServer()];
  const first = await deployment.start();
  const [kept, dropped] = [await first.submit(gate.request), await first.submit(gate.request)];
  const second = await deployment.start();
  await gate.asked(2);
  await second.cancel(dropped);
  await eventually(() => expect(gate.openCount()).toBe(1));
  expect([(await second.status(kept)).status, childrenOf(second.processes[0])]).toEqual(["running", []]);
  await first.stop("SIGKILL");
  await gate.asked(3);
  gate.open();
  expect([(await second.ended(kept)).status, gate.requests.length]).toEqual(["finished", 3]);
});

describe("the store's format", () => {
  function storeIn(data: string, sql: string) {
    mkdirSync(join(data, "queue/files"), { recursive: true });
    const database = new Libsql(join(data, "queue/jobs.db"));
    database.exec(sql);
    database.close();
  }

  test("version 1 opens, with its results and its unfinished jobs", async () => {
    const deployment = await deploy(startEmbedded);
    storeIn(deployment.data, readFileSync("test/fixtures/store-version-1.sql", "utf8"));
    const files = {
      done: "a document",
      "cut.request": JSON.stringify(mapRequest({})),
      "cut.terms": '{"app":"default","format":"png"}',
      "cut.0.part": "half a document",
    };
    for (const [name, text] of Object.entries(files))
      writeFileSync(join(deployment.data, "queue/files", name), text);
    const service = await deployment.start();
    expect(String(await service.download("done@old"))).toBe("a document");
    expect(await service.ended("cut@old")).toMatchObject({ status: "finished" });
    expect(textBelow(deployment.data)).not.toContain("half a document");
    expect((await service.ended("fatal@old")).error).toMatch(/the service died 20 times/);
  });

  test("a newer one is refused", () => {
    const data = folderWith();
    storeIn(data, "PRAGMA user_version = 999");
    expect(() => printRouter({ data })).toThrow(/jobs.db: the store has format 999.*Run the newer truescale/);
  });

  test("migrations run once each, and all or none", () => {
    const database = new Libsql(":memory:");
    const steps = ["CREATE TABLE t (n); INSERT INTO t VALUES (1)", "UPDATE t SET n = n * 10"];
    migrate(database, "store", steps.slice(0, 1));
    expect(() => migrate(database, "store", [...steps, "nonsense"])).toThrow(/syntax/);
    migrate(database, "store", steps);
    migrate(database, "store", steps);
    expect(database.prepare("SELECT n FROM t").all()).toEqual([{ n: 10 }]);
  });
});
