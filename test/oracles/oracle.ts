import { execFileSync } from "node:child_process";
import { writeFileSync } from "node:fs";

/** Feeds rows of numbers to a command, and reads rows of numbers back. */
export function ask(command: string, rows: number[][]): number[][] {
  const [program, ...args] = command.split(" ");
  // GeodSolve takes the e of an exponent for "east".
  const input = rows.map((row) => row.map((value) => value.toFixed(20)).join(" ")).join("\n");
  const output = execFileSync(program, args, { input: `${input}\n`, encoding: "utf8" });
  return output
    .trim()
    .split("\n")
    .map((line) => line.trim().split(/\s+/).map(Number));
}

export function saveFixture(name: string, source: string, rows: unknown[]) {
  const text = `{"source":${JSON.stringify(source)},"rows":[\n${rows.map((row) => JSON.stringify(row)).join(",\n")}\n]}\n`;
  writeFileSync(new URL(`../fixtures/${name}.json`, import.meta.url), text);
}
