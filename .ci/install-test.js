// Installs the package as a user would, in an empty folder, and uses it. It needs the npm registry.
// Usage: node .ci/install-test.js [tarball] [git]
import assert from "node:assert/strict";
import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";

const CHECKOUT = fileURLToPath(new URL("..", import.meta.url));
const PACKED = /^(dist|data|docs|starter|templates)\/|^(package\.json|README\.md|LICENSE)$/;
const USER_CODE = `
import { readFile } from "node:fs/promises";
import { GeodeticCalculator, print, printRouter, type PrintResult } from "truescale";

const config = "node_modules/truescale/templates/default";
const result: PrintResult = await print({ config, spec: await readFile(config + "/requestData.json", "utf8"), format: "png" });
// @ts-expect-error Without the package's types this would pass.
export const wrong: string = result.pageCount;
console.log(JSON.stringify([result.pageCount, result.warnings, typeof printRouter, typeof GeodeticCalculator]));
`;

function run(program, args, cwd, env = {}) {
  const options = {
    cwd,
    env: { ...process.env, ...env },
    encoding: "utf8",
    stdio: ["ignore", "pipe", "inherit"],
  };
  return execFileSync(program, args, options);
}

const SOURCES = {
  tarball(scratch) {
    const output = run("npm", ["pack", "--json", "--pack-destination", scratch], CHECKOUT);
    // The build's own output comes first.
    const [{ filename, files, size, unpackedSize }] = JSON.parse(output.slice(output.search(/^\[/m)));
    assert.deepEqual(
      files.filter(({ path }) => !PACKED.test(path)),
      [],
    );
    console.log(
      `${files.length} files, ${(size / 1e6).toFixed(1)} MB packed, ${(unpackedSize / 1e6).toFixed(1)} MB unpacked`,
    );
    return join(scratch, filename);
  },
  git: () => `git+${pathToFileURL(CHECKOUT)}`,
};

/** The system's fonts are sought only below these. */
function withoutSystemFonts(folder) {
  return { HOME: folder, XDG_DATA_HOME: folder, XDG_DATA_DIRS: folder, FONTCONFIG_PATH: folder };
}

async function printsFromService(folder, env) {
  const service = spawn(
    join(folder, "node_modules/.bin/truescale"),
    ["serve", "--port", "0", "--data", "data"],
    {
      cwd: folder,
      env: { ...process.env, ...env },
    },
  );
  const exit = once(service, "exit");
  try {
    let said = "";
    const origin = await new Promise((resolve, reject) => {
      for (const stream of [service.stdout, service.stderr])
        stream.on("data", (text) => {
          const [address] = /http:\/\/127\.0\.0\.1:\d+(?=\D)/.exec((said += text)) ?? [];
          if (address) resolve(address);
        });
      exit.then(() => reject(new Error(`The service ended: ${said}`)), reject);
    });
    const body = readFileSync(join(folder, "node_modules/truescale/templates/default/requestData.json"));
    const answer = await globalThis.fetch(`${origin}/print/default/buildreport.pdf`, {
      method: "POST",
      body,
    });
    assert.match((await answer.text()).slice(0, 500), /^%PDF-/);
  } finally {
    service.kill();
    await exit;
  }
}

async function tryInstalling(source, folder) {
  mkdirSync(folder);
  writeFileSync(join(folder, "package.json"), '{ "private": true, "type": "module" }');
  // Any attempt to compile fails.
  run("npm", ["install", "--no-audit", "--no-fund", source], folder, { CC: "false", CXX: "false" });
  for (const name of ["config", "request"])
    assert.ok(existsSync(join(folder, `node_modules/truescale/dist/schemas/${name}.schema.json`)));

  const env = withoutSystemFonts(folder);
  await printsFromService(folder, env);
  const truescale = (...args) => run(join(folder, "node_modules/.bin/truescale"), args, folder, env);
  truescale("init", "app");
  assert.match(truescale("check", "app"), /Checked 1 app: no errors, no warnings/);

  writeFileSync(join(folder, "user.ts"), USER_CODE);
  const flags = [
    "--strict",
    "--skipLibCheck",
    "false",
    "--module",
    "nodenext",
    "--target",
    "es2022",
    "--types",
    "node",
  ];
  run(process.execPath, [join(CHECKOUT, "node_modules/typescript/bin/tsc"), ...flags, "user.ts"], folder);
  assert.deepEqual(JSON.parse(run(process.execPath, ["user.js"], folder, env)), [
    1,
    [],
    "function",
    "function",
  ]);
}

const scratch = mkdtempSync(join(tmpdir(), "truescale-install-"));
try {
  for (const name of process.argv.length > 2 ? process.argv.slice(2) : Object.keys(SOURCES)) {
    await tryInstalling(SOURCES[name](scratch), join(scratch, name));
    console.log(`Installed from ${name}, and printed on Node ${process.version}.`);
  }
} finally {
  rmSync(scratch, { recursive: true, force: true });
}
