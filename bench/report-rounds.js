// TEMPLATE DB PDF ROUNDS TIMES: our side of peers/FillToPdf.java. Plain JavaScript, so that no loader is measured.
import { writeFileSync } from "node:fs";
import { performance } from "node:perf_hooks";
import { runFill } from "../dist/cli/fill-command.js";

const [template, db, output, rounds, timesFile] = process.argv.slice(2);
const times = [];
for (let round = 0; round < Number(rounds); round++) {
  const [startMs, startUsage] = [performance.now(), process.cpuUsage()];
  await runFill(template, { db, output, dpi: 72 });
  const { user, system } = process.cpuUsage(startUsage);
  times.push(`${(performance.now() - startMs) / 1e3} ${(user + system) / 1e6}`);
}
writeFileSync(timesFile, times.join("\n"));
