// Has veraPDF judge our PDF/A. Needs a JDK and Maven.
//
//   npx tsx test/oracles/verapdf.ts [LEVEL FILE]…
//
// It checks a sample document at every level, a long one, and the files given, such as `1a out.pdf`.
import { execFileSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { loadHarfBuzz } from "../../src/drawing/fonts/harfbuzz.js";
import type { PrintedPage } from "../../src/drawing/printed.js";
import { exportPages, pageOf, textAt } from "../support/printouts.js";
import { samplePages } from "../support/sample-document.js";

const LEVELS = ["1a", "1b", "2a", "2b", "2u", "3a", "3b", "3u"];
const SOURCES = fileURLToPath(new URL("verapdf/", import.meta.url));
const folder = mkdtempSync(join(tmpdir(), "verapdf-oracle-"));

async function written(name: string, conformance: string, pages: PrintedPage[]) {
  const { data } = await exportPages("pdf", pages, {
    properties: { "pdfa.conformance": conformance, "pdf.tag.language": "de-CH" },
    metadata: { title: "<Plan> & Zürich\u0001", author: "A, B", subject: "S", keywords: "a,b", creator: "C" },
  });
  writeFileSync(join(folder, name), data);
  return join(folder, name);
}

try {
  await loadHarfBuzz();
  const pages = await samplePages();
  const long = Array.from({ length: 1100 }, (_, index) =>
    pageOf(
      textAt(0, 0, `Page ${index}`, { anchor: { name: `p${index}`, bookmarkLevel: 1 }, link: { page: 1 } }),
    ),
  );
  const pairs = [...process.argv.slice(2), "1a", await written("long.pdf", "pdfa1a", long)];
  for (const level of LEVELS) pairs.push(level, await written(`sample-${level}.pdf`, `pdfa${level}`, pages));
  // It must fail, or the judge is blind.
  pairs.push("1b", await written("plain.pdf", "none", pages));

  const jars = join(folder, "jars");
  const pom = join(SOURCES, "pom.xml");
  execFileSync("mvn", ["-B", "-q", "-f", pom, "dependency:build-classpath", `-Dmdep.outputFile=${jars}`]);
  const java = ["-XX:TieredStopAtLevel=1", "-cp", readFileSync(jars, "utf8"), join(SOURCES, "Validate.java")];
  const verdicts = execFileSync("java", [...java, ...pairs], { encoding: "utf8" });
  console.log(verdicts);
  if (verdicts.match(/^fail .*/gm)?.join() !== "fail 1b plain.pdf") process.exitCode = 1;
} finally {
  rmSync(folder, { recursive: true });
}
