// Makes fixtures/jasper-pages.json by having JasperReports fill each case that is new or changed.
import { join } from "node:path";
import { fillWithJasper, inScratchFolder, RELEASES } from "../jasper.js";
import { saveFixture } from "../oracle.js";
import { CASES, digestOf, readRecordings, writeCase, type Recording } from "./cases.js";
import { sheetOfJasper } from "./comparison.js";

const recordings = readRecordings();
const due = [...CASES].filter(([name, written]) => recordings.get(name)?.digest !== digestOf(written));
const answers = inScratchFolder((folder) =>
  fillWithJasper(
    due.map(([name, written]) => ({ template: writeCase(written, join(folder, name)), rows: written.rows })),
  ),
);
for (const [index, [name, written]] of due.entries()) {
  const { pages, error } = answers[index];
  if (error === undefined)
    recordings.set(name, { digest: digestOf(written), pages: pages.map(sheetOfJasper) });
  else {
    recordings.delete(name);
    console.error(`JasperReports cannot fill ${name}: ${error.split("\n").slice(-3).join(" ")}`);
    process.exitCode = 1;
  }
}

const firstWithPages = new Map<string, string>();
const rows = [...CASES.keys()].flatMap((name): Recording[] => {
  const recording = recordings.get(name);
  if (!recording) return [];
  const pages = JSON.stringify(recording.pages);
  if (!firstWithPages.has(pages)) firstWithPages.set(pages, name);
  const first = firstWithPages.get(pages)!;
  return [{ name, digest: recording.digest, pages: first === name ? recording.pages : first }];
});
saveFixture(
  "jasper-pages",
  `JasperReports ${RELEASES[7]}, and ${RELEASES[6]} for names that end in .6`,
  rows,
);
