// What must hold of a service whatever keeps its jobs. Each store's own test file runs it.
import { expect, test } from "vitest";
import { mapRequest } from "../support/apps.js";
import { readPng } from "../support/pictures.js";
import { deploy, type StartService } from "./service.js";

export function storeSuite(startService: StartService) {
  test("a job prints, and its result can be fetched twice", async () => {
    const service = await (await deploy(startService)).start();
    const ref = await service.submit(mapRequest({}));
    expect(await service.ended(ref)).toMatchObject({ status: "finished" });
    for (const _ of [1, 2]) expect((await readPng(await service.download(ref))).width).toBe(100);
  });
}
