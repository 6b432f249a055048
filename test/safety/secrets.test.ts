import { expect, test } from "vitest";
import { Fetcher } from "../../src/fetch/fetcher.js";
import { acceptsAll } from "../../src/fetch/matchers.js";
import { shownUrl } from "../../src/fetch/resource.js";
import { print } from "../../src/index.js";
import { failureOf, folderWith, MAP_CONFIG, wmsAt } from "../support/apps.js";
import { FROM } from "../support/fetching.js";
import { readPdf, readPng, solidPng } from "../support/pictures.js";
import {
  element,
  expression,
  jrxml,
  printReport,
  reportTexts,
  textField,
  title,
} from "../support/reports.js";
import { deadServerUrl, mapServer } from "../support/servers.js";

const SECRET = "hunter2";

test.each([
  ["https://me:p@ss@host/a?b=c@d", "https://host/a?b=c@d"],
  ["http:me:pass@host/", "http:host/"],
  ["ftp://me:pass@host/", "ftp://host/"],
  [
    "https://host/?LAYERS=a&api_key=1&access_token=2&X-Amz-Signature=3",
    "https://host/?LAYERS=a&api_key=…&access_token=…&X-Amz-Signature=…",
  ],
  ["icons/pin@2x.png", "icons/pin@2x.png"],
])("%s is shown as %s", (url, shown) => expect(shownUrl(url)).toBe(shown));

test("what the config writes into a URL is in no error", async () => {
  const server = await mapServer(({ pathname, search }, response) =>
    pathname === "/away" ? void response.writeHead(302, { location: `/closed${search}` }).end() : 403,
  );
  const stop = new AbortController();
  const fetcher = new Fetcher(folderWith(), stop.signal);
  fetcher.addRules([
    { kind: "rewrite", matches: acceptsAll, rewrite: (url) => `${url.replace("/bad", ":x")}?k=${SECRET}` },
    { kind: "restriction", matches: async ({ pathname }) => pathname !== "/closed", place: "config.yaml" },
  ]);
  for (const url of [server.url, `${server.url}/away`, `${server.url}/bad`, await deadServerUrl()]) {
    for (const failure of [
      await failureOf(fetcher.read(url, FROM)),
      await failureOf(fetcher.open(url, FROM)),
    ]) {
      expect(failure).toContain(url);
      expect(failure).not.toContain(SECRET);
    }
  }
  stop.abort();
});

test("logins and keys are in no warning and no PDF", async () => {
  const server = await mapServer(() => 403);
  const spec = wmsAt(`${server.url.replace("//", `//me:${SECRET}@`)}/?apikey=${SECRET}`);
  const { data, warnings } = await print({
    config: folderWith({ "config.yaml": MAP_CONFIG }),
    spec,
    format: "pdf",
  });
  expect(server.requests[0].url.searchParams.get("apikey")).toBe(SECRET);
  expect(warnings).toEqual([expect.stringContaining("403")]);
  expect(warnings + Buffer.from(data).toString("latin1")).not.toContain(SECRET);
});

test("one caller's reply never reaches another", async () => {
  const red = await solidPng(100, 100, [255, 0, 0]);
  const server = await mapServer((_, response) => {
    response.setHeader("cache-control", "public, max-age=3600").setHeader("set-cookie", "user=anna");
    return response.req.headers.cookie === "user=anna" ? red : 403;
  });
  const forwarding = MAP_CONFIG.replace(
    "- !createMap",
    "- !forwardHeaders { headers: [Cookie] }\n      - !createMap",
  );
  const config = folderWith({ "config.yaml": forwarding });
  const isRedFor = async (headers: Record<string, string>) => {
    const { data } = await readPng(
      (await print({ config, spec: wmsAt(server.url), format: "png", headers })).data,
    );
    return data[0] === 255 && data[1] === 0;
  };
  const callers = [{ cookie: "user=anna" }, { cookie: "user=ben" }, {}];
  expect(await Promise.all(callers.map(isRedFor))).toEqual([true, false, false]);
  expect([await isRedFor(callers[0]), await isRedFor({})]).toEqual([true, false]);
});

const TRICKS = ['"+(6*7)+"', "$P{REPORT_LOCALE}", "]]><b>x</b>", "&amp;"];

test("a request's text is printed as it is written", async () => {
  const report = jrxml(`<parameter name="text"/>${title(textField([0, 0, 200, 200], "$P{text}"))}`);
  const [text] = await reportTexts(report, {
    attributes: "text: !string {}",
    values: { text: TRICKS.join(" ") },
  });
  expect(text.replace(/\s/g, "")).toBe(TRICKS.join(""));
});

test("so are a table's columns and cells, and a legend's names", async () => {
  const band = (content: string) => `<band height="20">${content}</band>`;
  const cell = element("staticText", [0, 0, 200, 20], "", "<text/>");
  const files = {
    "model.jrxml": jrxml(
      `<style name="s"/><columnHeader height="20">${cell}</columnHeader><detail>${band(cell)}</detail>`,
    ),
    "legend.jrxml": jrxml(
      `<field name="name"/><detail>${band(textField([0, 0, 200, 20], "$F{name}", 'blankWhenNull="true"'))}</detail>`,
    ),
    "a.png": await solidPng(4, 4, [0, 0, 0]),
  };
  const parts = ["table", "legend"];
  const subreport = (part: string) =>
    element(
      "subreport",
      [0, 0, 200, 20],
      "",
      expression(`$P{${part}DataSource}`, "dataSourceExpression") + expression(`$P{${part}SubReport}`),
    );
  const report = jrxml(
    parts
      .map(
        (part) =>
          `<parameter name="${part}DataSource" class="java.lang.Object"/><parameter name="${part}SubReport"/>`,
      )
      .join("") + `<detail>${parts.map((part) => band(subreport(part))).join("")}</detail>`,
  );
  for (const trick of TRICKS) {
    const { data } = await printReport(report, "pdf", {
      attributes: "table: !table {}, legend: !legend {}",
      processors:
        "!prepareTable { dynamic: true, jasperTemplate: model.jrxml, reportWidth: 200, headerStyle: s, detailStyle: s }, " +
        "!prepareLegend { template: legend.jrxml }",
      values: {
        table: { columns: [trick], data: [[trick]] },
        legend: { classes: [{ name: trick, icons: ["a.png"] }] },
      },
      files,
    });
    const words = (await readPdf(data)).flatMap(({ text }) => text.split(/\s+/).filter(Boolean));
    expect(words).toEqual([trick, trick, trick]);
  }
});
