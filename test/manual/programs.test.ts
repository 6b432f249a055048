// The manual's commands and scripts. Those of a page run in their order, each command in a shell of its own.
// A command must succeed with nothing on standard error, unless a ```console block shows what it writes.
import { existsSync } from "node:fs";
import { extname, join } from "node:path";
import { expect, test } from "vitest";
import { scripts } from "../../package.json";
import { deadServerUrl } from "../support/servers.js";
import { requireProgram } from "../support/viewers.js";
import { EXAMPLES, groupsOf, isFragment, isProgram, type Example } from "./examples.js";
import { startStandIn } from "./stand-in.js";
import { CURL_HEADERS, openTerminal, REQUEST } from "./terminal.js";

/** The commands that are left out, by how they begin, with the reason. */
const NOT_RUN = {
  "apt-get": "It changes the machine",
  docker: "It needs Docker",
  keytool: "It needs a JDK, and asks for passwords",
  "npm install": "It needs a registry. .ci/install-test.js does both kinds of install",
  "npm test": "It would run this test again",
  "npx vitest": "It runs other tests",
  "npm run bench": "It takes minutes",
};

const DEBIAN_PACKAGES = { curl: "curl", "redis-server": "redis-server" };
const SIGNATURES = { ".pdf": "%PDF", ".png": "\x89PNG", ".zip": "PK", ".docx": "PK", ".xlsx": "PK" };
const USUAL_ORIGIN = /http:\/\/(127\.0\.0\.1|localhost):8080/g;

const freePort = async () => new URL(await deadServerUrl()).port;

/** Each with the lines that follow it in a console block. */
function commandsOf({ language, text }: Example) {
  const joined = text.replace(/\\\n\s*/g, "");
  if (language === "sh")
    return joined
      .split("\n")
      .filter((line) => /^[^#\s]/.test(line))
      .map((line) => ({ line, shown: undefined }));
  const [before, ...entries] = joined.split(/^\$ /m);
  expect(before, "what stands before the first $").toBe("");
  return entries.map((entry) => {
    const [line, ...shown] = entry.split("\n");
    return { line, shown: shown.join("\n").trim() };
  });
}

/** The files that a command is told to write, and those that its comment lists. */
function filesPromisedBy(line: string) {
  const outputs = [...line.matchAll(/ (?:-o|--?output) (\S+\.\w+)/g)].map(([, name]) => name);
  return [...outputs, ...(/# ((?:[\w.]+\.\w+(?:, |$))+)$/.exec(line)?.[1].split(", ") ?? [])];
}

function expectDocuments(names: string[], { folder, read }) {
  for (const name of names) {
    expect(existsSync(join(folder, name)), name).toBe(true);
    expect(read(name).toString("latin1", 0, 4), name).toMatch(
      new RegExp(`^${SIGNATURES[extname(name)] ?? "[^]"}`),
    );
  }
}

/** This loads the app, and costs far less than a print, which the examples with curl make. */
async function expectToServe(serviceUrl: string) {
  const { layouts } = await (await fetch(`${serviceUrl}/capabilities.json`)).json();
  expect(layouts.map(({ name }) => name)).toContain("A4 portrait");
}

async function expectToPrint(serviceUrl: string) {
  const response = await fetch(`${serviceUrl}/buildreport.pdf`, { method: "POST", body: REQUEST });
  expect((await response.text()).slice(0, 300)).toMatch(/^%PDF/);
  expect(response.headers.get("X-Print-Warnings")).toBeNull();
}

/** A line with parts in square brackets cannot run, but its flags must exist. */
async function expectFlagsOf(synopsis: string, terminal) {
  const { all: help, status } = await terminal.run(`${synopsis.split(/ +/, 2).join(" ")} --help`);
  expect(status).toBe(0);
  const flags = synopsis.match(/--[a-z-]+/g) ?? [];
  expect(flags.filter((flag) => !help.includes(`  ${flag} `))).toEqual([]);
}

/** Servers get free ports on loopback, and absolute paths move into the terminal's folder. */
function shellIn(terminal, context) {
  let serviceUrl: string | undefined;
  let redisPort: string | undefined;

  async function serve(command: string) {
    const onLoopback = command.replace(/--port \d+/, "--port 0").replace(/--host \S+/, "--host 127.0.0.1");
    [, serviceUrl] = await terminal.start(onLoopback, (output) => /listening at (\S+)/.exec(output));
    await expectToServe(serviceUrl);
  }

  return async (line: string, shown?: string) => {
    let command = line
      .replace(/\s+#.*/, "")
      .replace(/^npx truescale/, "truescale")
      .replace(/^npm start( --(?= ))?/, scripts.start)
      .replace(/(?<=[ =])(?<!prefix.)\/(?=\w)/gi, "./")
      .replaceAll(":6379", `:${redisPort}`);
    const words = command.replace(/^(\w+=\S* +)+/, "").replace(/ +/g, " ");
    const [program] = words.split(" ");
    if (Object.keys(NOT_RUN).some((start) => words.startsWith(start))) return;
    if (program in DEBIAN_PACKAGES) requireProgram(program, DEBIAN_PACKAGES[program], context);

    if (program === "truescale" && / \[(--|[A-Z])/.test(words)) return expectFlagsOf(words, terminal);
    if (/^(truescale|node \S+) serve\b/.test(words)) return serve(command);
    if (program === "redis-server") {
      redisPort = await freePort();
      const onLoopback = `${command} --bind 127.0.0.1 --port ${redisPort}`;
      return terminal.start(onLoopback, (output) => output.includes("Ready to accept connections"));
    }
    if (words.startsWith("truescale worker")) {
      await terminal.start(command.replace(/-port \d+/, "-port 0"), (output) =>
        output.includes("waiting for jobs"),
      );
      return expectToPrint(serviceUrl);
    }
    if (command.match(USUAL_ORIGIN)) {
      if (!serviceUrl) await serve("truescale serve");
      command = command.replace(USUAL_ORIGIN, new URL(serviceUrl).origin);
    }

    const { all, errors, status } = await terminal.run(command);
    if (shown === undefined) expect({ line, errors, status }).toEqual({ line, errors: "", status: 0 });
    else expect(all.trim(), line).toBe(shown);
    if (status === 0) expectDocuments(filesPromisedBy(line), terminal);
    if (program === "curl") expect(String(terminal.read(CURL_HEADERS))).not.toMatch(/^X-Print-Warnings/im);
  };
}

/** A statement whose comment is a text or numbers must give them, to the digits shown. */
function withResultsChecked(script: string) {
  const checked = script
    .replace(/^(.+); \/\/ (".*")$/gm, "assert.equal($1, $2); checks++;")
    .replace(/^(.+); \/\/ (-?[\d.]+(?:, -?[\d.]+)*)$/gm, (_, statement, numbers) => {
      const shown = JSON.stringify(numbers.split(", "));
      return `assert.deepEqual(rounded(${statement}, ${shown}), ${shown}); checks++;`;
    });
  return `
    import assert from "node:assert/strict";
    let checks = 0;
    const rounded = (result, shown) => (typeof result === "number" ? [result] : [...result])
      .map((value, index) => value.toFixed(shown[index]?.split(".")[1]?.length ?? 0));
    ${checked}
    assert.equal(checks, ${checked.split("checks++").length - 1}, "a stated result was never reached");
    if (typeof warnings !== "undefined") assert.deepEqual(warnings, []);`;
}

async function runScript(script: string, terminal) {
  const port = await freePort();
  terminal.write(
    "example.mjs",
    withResultsChecked(script.replace(".listen(8080", `.listen(${port}, "127.0.0.1"`)),
  );
  if (script.includes(".listen(")) {
    const serviceUrl = `http://127.0.0.1:${port}/print`;
    await terminal.start("node example.mjs", () => fetch(`${serviceUrl}/apps.json`).catch(() => false));
    return expectToServe(serviceUrl);
  }
  expect(await terminal.run("node example.mjs")).toMatchObject({ errors: "", status: 0 });
  expectDocuments(
    [...script.matchAll(/output: "(.+?)"/g)].map(([, name]) => name),
    terminal,
  );
}

const examples = EXAMPLES.filter((example) => isProgram(example) || (example.file && !isFragment(example)));

test.for(groupsOf(examples, ({ page }) => page))(
  "the programs of $name run",
  { timeout: 300_000 },
  async ({ examples }, context) => {
    const { pointedHere } = await startStandIn();
    const files = examples.filter(({ file }) => file);
    const unused = files.filter(({ file }) => !examples.some(({ text }) => text.includes(file)));
    expect(
      unused.map(({ place }) => place),
      "files that no example names",
    ).toEqual([]);

    const terminal = openTerminal(
      Object.fromEntries(files.map(({ file, text }) => [file, pointedHere(text)])),
    );
    const runCommand = shellIn(terminal, context);
    for (const example of examples.filter(isProgram)) {
      const text = pointedHere(example.text);
      if (example.language === "js") await runScript(text, terminal);
      else for (const { line, shown } of commandsOf({ ...example, text })) await runCommand(line, shown);
    }
  },
);
