import { join } from "node:path";
import { writeStarterApp } from "../app/starter.js";

/** So that a command can be pasted whatever the folder is called. */
function shellWord(path: string): string {
  const word = path.startsWith("-") ? `./${path}` : path;
  if (process.platform === "win32") return /^[\w.:/\\-]+$/.test(word) ? word : `"${word}"`;
  return /^[\w./-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`;
}

export async function runInit(folder: string): Promise<void> {
  const names = await writeStarterApp(folder);
  const [app, config, spec] = [folder, join(folder, "config.yaml"), join(folder, "requestData.json")].map(
    shellWord,
  );
  // Under npx the command is not on the user's path.
  const command = process.env.npm_command === "exec" ? "npx truescale" : "truescale";
  console.log(`Wrote an app to ${folder}:
${names.map((name) => `  ${name}`).join("\n")}

Print its example:
  ${command} print --config ${config} --spec ${spec} --output map.pdf
Edit it, and see each change at http://127.0.0.1:8080/:
  ${command} serve --apps ${app} --watch
Find its problems:
  ${command} check ${app}`);
}
