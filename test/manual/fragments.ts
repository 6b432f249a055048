// Completes fragments of a request, a config or a template into an app and a request that print.
import { isMap, isSeq, parseDocument } from "yaml";
import { box, feature } from "../support/apps.js";
import type { Example } from "./examples.js";

export type Fragment = Pick<Example, "kind" | "file" | "text">;

const CONFIG = `
templates:
  main: !template
    reportTemplate: report.jrxml
    attributes:
      map: !map { width: 400, height: 300, maxDpi: 300 }
    processors: []
`;

/** The country around Bern, in Web Mercator: about 7.3° to 8.1° east, and 46.75° to 47.15° north. */
const BERN = [812000, 5900000, 904000, 5969000];

/** What a style is tried on. */
export const FEATURES = [
  feature("Polygon", [box(820000, 5905000, 850000, 5925000)], { kind: "lake", name: "Moossee" }),
  feature("Point", [880000, 5915000], { kind: "well", name: "Glasbrunnen", population: 10 }),
  feature(
    "LineString",
    [
      [820000, 5945000],
      [860000, 5950000],
      [895000, 5947000],
    ],
    { kind: "street", name: "Kramgasse" },
  ),
];

/** Maps are merged key by key, and lists are joined. */
function mergeYaml(target, source) {
  for (const { key, value } of source.items) {
    const present = target.get(key.value, true);
    if (isMap(present) && isMap(value)) mergeYaml(present, value);
    else if (isSeq(present) && isSeq(value)) present.items.push(...value.items);
    else target.set(key.value, value);
  }
}

function readYaml(text: string) {
  const document = parseDocument(text);
  if (document.errors.length > 0) throw document.errors[0];
  return document;
}

const layoutOf = (job) => job.config.get("templates").items[0].value;
const addLayer = (job, layer: object) => (job.request.attributes.map.layers ??= []).push(layer);
const addStyled = (job, style: unknown) => addLayer(job, { type: "geojson", geoJson: FEATURES, style });

/** Where each kind of fragment goes. */
export const KINDS: Record<string, (job, text: string) => void> = {
  request: (job, text) => (job.request = JSON.parse(text)),
  attributes: (job, text) => Object.assign(job.request.attributes, JSON.parse(text)),
  map: (job, text) => (job.request.attributes.map = JSON.parse(text)),
  layer: (job, text) => addLayer(job, JSON.parse(text)),
  style: (job, text) => addStyled(job, text.startsWith("<") ? text : JSON.parse(text)),
  symbolizer: (job, text) => addStyled(job, { version: 2, "*": { symbolizers: [JSON.parse(text)] } }),

  /** Keys at the root of config.yaml. With `templates`, it is the whole file. */
  config(job, text) {
    const document = readYaml(text);
    if (!document.has("templates")) return mergeYaml(job.config.contents, document.contents);
    job.config = document;
    job.isConfigWhole = true;
    job.request.layout = document.get("templates").items[0].key.value;
  },
  layout: (job, text) => mergeYaml(layoutOf(job), readYaml(text).contents),
  processors: (job, text) =>
    layoutOf(job)
      .get("processors")
      .items.push(...readYaml(text).contents.items),

  /** An element of JRXML, which prints below the map. */
  element: (job, text) => job.elements.push(text),
  part: (job, text) => job.parts.push(text),
};

function reportWith(elements: string[]) {
  const map = `<element kind="subreport" x="0" y="0" width="400" height="300"><expression>$P{mapSubReport}</expression></element>`;
  const bands = [map, ...elements].map((element) => `<band height="300">${element}</band>`).join("");
  const names = new Set([...bands.matchAll(/\$P\{(\w+)\}/g)].map(([, name]) => name));
  const parameters = [...names].map((name) => `<parameter name="${name}" class="java.lang.Object"/>`);
  return `<jasperReport name="report" pageWidth="595" pageHeight="842">${parameters.join("")}<detail>${bands}</detail></jasperReport>`;
}

/** The parts go before a detail that adds the pages of chapter.jrxml. */
const bookWith = (parts: string[]) => `
  <jasperReport name="book" pageWidth="595" pageHeight="842" sectionType="Part">
    <property name="net.sf.jasperreports.print.create.bookmarks" value="true"/>
    <group name="front"><groupHeader>${parts.join("")}</groupHeader></group>
    <detail><part><component kind="subreportPart"><expression>"chapter.jasper"</expression></component></part></detail>
  </jasperReport>`;

export function jobOf(fragments: Fragment[]) {
  const job = {
    config: readYaml(CONFIG),
    isConfigWhole: false,
    request: { layout: "main", attributes: { map: { dpi: 150, bbox: BERN } } },
    elements: [],
    parts: [],
  };
  for (const { kind, text } of fragments.filter(({ file }) => !file)) KINDS[kind](job, text);
  if (!job.isConfigWhole && !/!createMap\b/.test(String(job.config)))
    KINDS.processors(job, "- !createMap {}");
  const files = {
    "config.yaml": String(job.config),
    "report.jrxml": job.parts.length > 0 ? bookWith(job.parts) : reportWith(job.elements),
    ...Object.fromEntries(fragments.filter(({ file }) => file).map(({ file, text }) => [file, text])),
  };
  return { files, request: job.request };
}
