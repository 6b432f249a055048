import { execFileSync } from "node:child_process";
import { fileURLToPath } from "node:url";

/** The answers of ask-proj.py, which says what the topics are. Needs Debian's python3-pyproj. */
export function askProj<Answer>(topic: string, questions: object[] = []): Answer[] {
  const output = execFileSync(
    "/usr/bin/python3",
    [fileURLToPath(new URL("ask-proj.py", import.meta.url)), topic],
    {
      input: questions.map((question) => JSON.stringify(question)).join("\n"),
      encoding: "utf8",
      maxBuffer: 2 ** 28,
    },
  );
  return output
    .trim()
    .split("\n")
    .map((line) => JSON.parse(line));
}
