// What must hold of a service whatever keeps its jobs. Each store's own test file runs it.
import { statSync } from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import { expect, test } from "vitest";
import { mapRequest } from "../support/apps.js";
import { readPng } from "../support/pictures.js";
import { RUNAWAY_APP } from "../support/runaway-app.js";
import { childrenOf, filesBelow, gatedServer, textBelow } from "./observing.js";
import { deploy, eventually, LARGEST_FILE_BYTES, type StartService } from "./service.js";

export function storeSuite(startService: StartService) {
  test("a job prints, and its result can be fetched twice", async () => {
    const service = await (await deploy(startService)).start();
    const ref = await service.submit(mapRequest({}));
    expect(await service.ended(ref)).toMatchObject({ status: "finished" });
    for (const _ of ["once", "twice"])
      expect((await readPng(await service.download(ref))).width, _).toBe(100);
  });

  test("a job survives kill -9 five times while it runs, and then prints", { timeout: 240_000 }, async () => {
    const [deployment, gate] = [await deploy(startService), await gatedServer()];
    let service = await deployment.start();
    const ref = await service.submit(gate.request);
    for (let kills = 1; kills <= 5; kills++) {
      await gate.asked(kills);
      await service.stop("SIGKILL");
      // A renderer that outlived its service would still be on the line.
      await eventually(() => expect(gate.openCount()).toBe(0));
      service = await deployment.start();
    }
    gate.open();
    expect(await service.ended(ref)).toMatchObject({ status: "finished" });
    expect((await readPng(await service.download(ref))).width).toBe(100);
  });

  test("cancel stops the work, and the job's headers are in neither files nor logs", async () => {
    const [deployment, gate] = [await deploy(startService), await gatedServer()];
    const service = await deployment.start();
    const ref = await service.submit(gate.request, { "X-Token": "open-sesame" });
    await gate.asked(1);
    await service.cancel(ref);
    expect(await service.ended(ref)).toMatchObject({ status: "canceled" });
    await eventually(() => expect(gate.openCount()).toBe(0));
    expect(textBelow(deployment.data) + service.log()).not.toContain("open-sesame");
  });

  test("cancel ends a runaway template's process", async () => {
    const service = await (await deploy(startService, {}, RUNAWAY_APP)).start();
    const ref = await service.submit({ layout: "main" });
    await eventually(() => expect(service.processes.flatMap(childrenOf)).toHaveLength(1));
    // Long enough for the renderer to start and get into the template.
    await sleep(2000);
    expect((await service.status(ref)).done).toBe(false);
    await service.cancel(ref);
    expect(await service.ended(ref)).toMatchObject({ status: "canceled" });
    await eventually(() => expect(service.processes.flatMap(childrenOf)).toEqual([]));
  });

  test("a result or a request that the disk cannot take is absent, and the next job prints", async () => {
    const deployment = await deploy(startService, { [LARGEST_FILE_BYTES]: String(2 ** 20) });
    const service = await deployment.start();
    // 833 px a side, at three bytes a pixel.
    const { ref } = await (await service.post(mapRequest({ dpi: 600 }), {}, "report.bmp")).json();
    expect(await service.ended(ref)).toMatchObject({
      status: "error",
      error: expect.stringMatching(/the file cannot be written.*disk/),
    });
    expect((await fetch(`${service.origin}/print/report/${ref}`)).ok).toBe(false);
    const refusal = await service.post({ ...mapRequest({}), padding: "x".repeat(2 ** 21) });
    expect([refusal.status, refusal.headers.has("retry-after")]).toEqual([503, true]);
    await eventually(() =>
      expect(filesBelow(deployment.data).filter((path) => statSync(path).size === 2 ** 20)).toEqual([]),
    );
    expect(await service.ended(await service.submit(mapRequest({})))).toMatchObject({ status: "finished" });
  });

  test("a job that is polled lives, one that is not is given up, and results expire", async () => {
    const env = { TRUESCALE_ABANDON_AFTER: "3", TRUESCALE_KEEP_RESULTS: "3" };
    const [deployment, gate] = [await deploy(startService, env), await gatedServer()];
    const service = await deployment.start();
    const [polled, forgotten] = [await service.submit(gate.request), await service.submit(gate.request)];
    await eventually(async () => {
      expect((await service.status(polled)).done).toBe(false);
      expect(service.log()).toMatch(new RegExp(`${forgotten}.*timeout`));
    });
    gate.open();
    expect(await service.ended(polled)).toMatchObject({ status: "finished" });
    const results = () => filesBelow(deployment.data).filter((path) => path.includes(polled.split("@")[0]));
    expect(results()).not.toEqual([]);
    await eventually(() => expect(results()).toEqual([]));
    await sleep(1000);
    expect((await fetch(`${service.origin}/print/status/${polled}.json`)).status).toBe(404);
  });

  test("a full queue says when to try again", async () => {
    const gate = await gatedServer();
    const service = await (await deploy(startService, { TRUESCALE_MAX_QUEUE: "1" })).start();
    await service.submit(gate.request);
    const refusal = await service.post(gate.request);
    expect([429, 503]).toContain(refusal.status);
    expect(refusal.headers.get("retry-after")).toMatch(/^[1-9]\d*$/);
    expect((await fetch(`${service.origin}/ready`)).status).toBe(503);
  });
}
