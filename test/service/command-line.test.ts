import { once } from "node:events";
import { readdirSync, readFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { expect, test } from "vitest";
import { print } from "../../src/index.js";
import { folderWith, MAP_CONFIG, mapRequest } from "../support/apps.js";
import { ending, start } from "../support/command-line.js";
import { largestDifference, readPng, solidPng } from "../support/pictures.js";
import { RUNAWAY_APP } from "../support/runaway-app.js";
import { mapServer } from "../support/servers.js";

const PRINT = "print --config config.yaml --spec request.json --output map.png".split(" ");

function appWith(map: object, config = MAP_CONFIG) {
  return folderWith({ "config.yaml": config, "request.json": JSON.stringify(mapRequest(map)) });
}

const wms = (baseURL: string, more = {}) => ({ layers: [{ type: "wms", baseURL, layers: ["a"], ...more }] });

test("the command line, the service and the library give the same print", async () => {
  const [config, spec] = [
    resolve("templates/default/config.yaml"),
    resolve("templates/default/requestData.json"),
  ];
  const folder = folderWith();
  expect(
    await ending(start(["print", "--config", config, "--spec", spec, "--output", "map.png"], folder)),
  ).toMatchObject({ status: 0, stderr: "" });

  const server = start(["serve", "--data", "results"], folder, { TRUESCALE_PORT: "0" });
  const [root] = /http:\/\/127.0.0.1:\d+\/print/.exec(String(await once(server.stdout, "data")))!;
  const served = await fetch(`${root}/buildreport.png`, { method: "POST", body: readFileSync(spec) });
  const files = [
    readFileSync(join(folder, "map.png")),
    Buffer.from(await served.arrayBuffer()),
    (await print({ config, spec: readFileSync(spec, "utf8"), format: "png" })).data,
  ];
  // Without the foot of the sheet, whose date may change between two prints.
  const [first, ...others] = (await Promise.all(files.map(readPng))).map(({ data, width }) =>
    data.subarray(0, 4 * width * 1500),
  );
  expect(others.map((other) => largestDifference(first, other))).toEqual([0, 0]);

  server.kill();
  await once(server, "exit");
  expect(server.exitCode).toBe(0);
});

test("MapFish Print's flags work, and - is standard input and output", async () => {
  const child = start(["-config", "config.yaml", "-spec", "-", "-output", "-"], appWith({}));
  child.stdin.end(JSON.stringify({ ...mapRequest({}), outputFormat: "png" }));
  expect((await readPng((await ending(child)).stdout)).width).toBe(100);
});

test("--header reaches the map server through !forwardHeaders", async () => {
  const { url, requests } = await mapServer(() => solidPng(1, 1, [0, 0, 0]));
  const folder = appWith(
    wms(url),
    MAP_CONFIG.replace("- !createMap", "- !forwardHeaders { all: true }\n      - !createMap"),
  );
  await ending(start([...PRINT, "--header", "X-Token: a:b", "--header", "X-Token: c"], folder));
  expect(requests[0].headers["x-token"]).toBe("a:b, c");
});

test("a silent server is a warning; with failOnError it is status 1, one line and no file", async () => {
  const { url } = await mapServer(() => undefined);
  const env = { TRUESCALE_HTTP_TIMEOUT: "0.5" };
  expect(await ending(start(PRINT, appWith(wms(url)), env))).toMatchObject({
    status: 0,
    stderr: expect.stringMatching(/^warning: .*was silent for 0.5 s/),
  });
  const folder = appWith(wms(url, { failOnError: true }));
  expect(await ending(start(PRINT, folder, env))).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(/^error: attributes.map.layers\[0\]: .*was silent[^\n]*\n$/),
  });
  expect(readdirSync(folder)).toEqual(["config.yaml", "request.json"]);
});

test("a silent tile server costs one time-out, however many tiles the map has", async () => {
  const { url, requests } = await mapServer(() => undefined);
  const layers = [
    { type: "osm", baseURL: url, maxExtent: [0, 0, 100, 100], resolutions: [1], tileSize: [10, 10] },
  ];
  const { stderr } = await ending(start(PRINT, appWith({ layers }), { TRUESCALE_HTTP_TIMEOUT: "1" }));
  expect(stderr).toMatch(/was silent for 1 s.*and 99 more/);
  expect(requests.length).toBeLessThanOrEqual(10);
});

test("a job that never ends is stopped at its time limit", async () => {
  const { url } = await mapServer(() => undefined);
  expect(await ending(start(PRINT, appWith(wms(url)), { TRUESCALE_JOB_TIMEOUT: "1" }))).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(/the job took over 1 s/),
  });
});

test("a template that keeps its thread busy is stopped too", async () => {
  const folder = folderWith({ ...RUNAWAY_APP, "request.json": '{"layout": "main"}' });
  expect(await ending(start(PRINT, folder, { TRUESCALE_JOB_TIMEOUT: "2" }))).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(/the job took over 2 s/),
  });
  expect(readdirSync(folder)).toEqual(["config.yaml", "r.jrxml", "request.json"]);
});

test("an interrupted print leaves no file", async () => {
  const { url } = await mapServer(() => void child.kill("SIGINT"));
  const folder = appWith(wms(url));
  const child = start(PRINT, folder);
  expect(await ending(child)).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(/the job was stopped/),
  });
  expect(readdirSync(folder)).toEqual(["config.yaml", "request.json"]);
});

test("broken JSON is named by its file and line", async () => {
  const folder = folderWith({ "config.yaml": MAP_CONFIG, "request.json": '{\n"layout" "main"}' });
  expect(await ending(start(PRINT, folder))).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(/^error: request.json:2:10: /),
  });
});

test.each([[[]], [["print"]], [["paint"]], [[...PRINT, "--header", "none"]], [["serve", "--port", "http"]]])(
  "%j is wrong usage, with status 2",
  async (args) => {
    expect(await ending(start(args, folderWith()))).toMatchObject({
      status: 2,
      stderr: expect.stringMatching(/usage/i),
    });
  },
);

test("a port that is taken is status 1 with advice", async () => {
  const { url } = await mapServer(() => 200);
  expect(await ending(start(["serve", "--port", new URL(url).port], folderWith()))).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(/cannot listen here.*--port/),
  });
});
