import { expect, test } from "vitest";
import { ending, start } from "../support/command-line.js";

async function help(...command: string[]) {
  const { status, stdout } = await ending(start([...command, "--help"], "."));
  expect(status).toBe(0);
  return String(stdout);
}

test("every command's help has an example, made of that command's own flags", async () => {
  const listed = [...(await help()).split("Commands:")[1]!.matchAll(/^ {2}([a-z]+) /gm)].map(
    ([, name]) => name!,
  );
  const commands = listed.filter((name) => name !== "help" && name !== "truescale");
  expect(commands).toEqual(expect.arrayContaining(["print", "serve", "init", "check", "schema"]));
  for (const command of commands) {
    const [usage, example = ""] = (await help(command)).split(/^Examples?:$/m);
    expect(example, command).toContain(`truescale ${command} `);
    for (const [flag] of example.matchAll(/--[a-z-]+/g)) expect(usage, command).toContain(`  ${flag} `);
  }
});
