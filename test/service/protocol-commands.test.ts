import { readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { launch, originOf } from "../jobs/service.js";
import { folderWith, MAP_CONFIG, mapRequest } from "../support/apps.js";
import { ending, start } from "../support/command-line.js";
import { readPng } from "../support/pictures.js";

function run(args: string[], folder: string, input = "") {
  const child = start(args, folder);
  child.stdin.end(input);
  return ending(child);
}

const serve = (args: string[], env = {}) =>
  originOf(
    launch(["serve", "--port", "0", "--apps", folderWith({ "config.yaml": MAP_CONFIG }), ...args], env),
  );

test("in MapFish Print's spelling, the request and the document go through the standard streams", async () => {
  const spec = JSON.stringify({ ...mapRequest({}), outputFormat: "png" });
  const args = ["-config", "config.yaml", "-springConfig", "x.xml"];
  const { stdout, stderr, status } = await run(args, folderWith({ "config.yaml": MAP_CONFIG }), spec);
  expect([status, (await readPng(stdout)).width, stderr]).toEqual([
    0,
    100,
    expect.stringMatching(/^warning: -springConfig/),
  ]);
});

test("-clientConfig writes the layouts, and -? the usage", async () => {
  const folder = folderWith({ "config.yaml": MAP_CONFIG });
  const args = ["-config", "config.yaml", "-clientConfig"];
  const written = JSON.parse(String((await run(args, folder)).stdout));
  expect(written).toEqual({
    layouts: [{ name: "main", attributes: [expect.objectContaining({ name: "map" })] }],
    smtp: { enabled: false },
  });
  await run([...args, "-output", "x"], folder);
  expect(JSON.parse(readFileSync(join(folder, "x"), "utf8"))).toEqual(written);
  const { stdout, status } = await run(["-?"], folder);
  expect([status, String(stdout)]).toEqual([0, expect.stringContaining("Usage: truescale")]);
});

test.for([
  [["--prefix", "a//b.c/"], { CONTEXT_PATH: "/other" }],
  [[], { TRUESCALE_PREFIX: "/a/b.c" }],
  [[], { CONTEXT_PATH: "/a/b.c" }],
] as [string[], object][])("a prefix moves every path (%#)", async ([args, env]) => {
  const origin = await serve(args, env);
  const paths = [
    "/a/b.c/print/apps.json",
    "/a/b.c/pdf/info.json",
    "/a/b.c/sec/print/apps.json",
    "/print/apps.json",
  ];
  expect(await Promise.all(paths.map(async (path) => (await fetch(origin + path)).status))).toEqual([
    200, 200, 401, 404,
  ]);
  const job = await fetch(`${origin}/a/b.c/print/report.png`, {
    method: "POST",
    body: JSON.stringify(mapRequest({})),
  });
  expect((await job.json()).statusURL).toMatch(/^\/a\/b\.c\/print\/status\//);
});

test("a prefix that is no path stops the service from starting", async () => {
  await expect(serve(["--prefix", "/:any"])).rejects.toThrow('--prefix: "/:any" is not a path');
});

test("`user` adds and replaces users, who can then log in, as can those that a proxy names", async () => {
  const folder = folderWith();
  const user = (name: string, password?: string) =>
    run(["user", name, "--users", "users", "--roles", "A"], folder, password);
  await user("al", "old\n");
  await user("al", "new pass\n");
  const madeUp = /is (\S{20})\n/.exec(String((await user("bo")).stdout))![1];
  const users = join(folder, "users");
  expect([readFileSync(users, "utf8").includes("pass"), statSync(users).mode & 0o077]).toEqual([false, 0]);

  const origin = await serve(["--users", users], { TRUESCALE_ROLES_HEADER: "sec-roles" });
  const logins = ["al:old", "al:new pass", `bo:${madeUp}`].map((login) => ({
    Authorization: `Basic ${btoa(login)}`,
  }));
  const answers = [...logins, { "sec-roles": "A" }].map((headers) =>
    fetch(`${origin}/sec/print/apps.json`, { headers }),
  );
  expect((await Promise.all(answers)).map(({ status }) => status)).toEqual([401, 200, 200, 200]);
});
