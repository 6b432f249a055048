import { expect, test } from "vitest";
import { LIMITS } from "../../src/limits.js";
import { failureOf, feature, printMap, vectorLayer } from "../support/apps.js";
import { element, expression, jrxml, printReport, title } from "../support/reports.js";

for (const { variable, ceiling } of [LIMITS.nesting, LIMITS.subreportDepth])
  process.env[variable] = String(ceiling);

const nested = (open: string, inner: string, close: string) => open.repeat(490) + inner + close.repeat(490);

test("the stack holds the deepest nesting that an operator can allow", async () => {
  const filter = nested("<Not>", "<PropertyIsNull><PropertyName>a</PropertyName></PropertyIsNull>", "</Not>");
  const sld = `<StyledLayerDescriptor><NamedLayer><UserStyle><FeatureTypeStyle><Rule><Filter>${filter}</Filter><PointSymbolizer/></Rule></FeatureTypeStyle></UserStyle></NamedLayer></StyledLayerDescriptor>`;
  const points = vectorLayer([feature("Point", [50, 50])], { type: "point" });
  const ecql = { version: 2, [`[${nested("abs(", "1", ")")} = 1]`]: { symbolizers: [{ type: "point" }] } };
  const layers = [
    { ...points, style: sld },
    { ...points, style: ecql },
    { ...points, geoJson: JSON.parse(nested("[", "", "]")) },
  ];
  expect((await printMap({ layers })).warnings).toEqual([]);

  const call = element("subreport", [0, 0, 9, 9], "", expression('"report.jrxml"'));
  const endless = jrxml(title(call), 'whenNoDataType="AllSectionsNoDetail"');
  expect(await failureOf(printReport(endless, "pdf"))).toMatch(/nested over 200 deep/);
});
