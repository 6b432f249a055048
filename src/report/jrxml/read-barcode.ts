// The components barcode4j and barbecue, in the terms of our encoder.
import type { XmlElement } from "../../xml.js";
import { Attributes, unsupported } from "./attributes.js";
import type { Barcode, BarcodeElement, Styled } from "./leaves.js";
import { readAlignment, readTextStyle } from "./read-styles.js";
import { expressionIn, placeOf, type Source } from "./source.js";
import { readVarying } from "./style-cascade.js";
import type { Placement } from "./template.js";

const POINTS_PER_MM = 72 / 25.4;

/** Each with its module's default width. */
const BARCODE4J = new Map<string, readonly [symbology: string, moduleMm: number]>([
  ["QRCode", ["qrcode", 0]],
  ["DataMatrix", ["datamatrix", 0]],
  ["PDF417", ["pdf417", 0.353]],
  ["Code128", ["code128", 0.21]],
  ["EAN128", ["gs1-128", 0.21]],
  ["Code39", ["code39", 0.19]],
  ["Codabar", ["rationalizedCodabar", 0.21]],
  ["Interleaved2Of5", ["interleaved2of5", 0.21]],
  ["EAN8", ["ean8", 0.33]],
  ["EAN13", ["ean13", 0.33]],
  ["UPCA", ["upca", 0.33]],
  ["UPCE", ["upce", 0.33]],
  ["POSTNET", ["postnet", 0.508]],
  ["RoyalMailCustomer", ["royalmail", 0.53]],
  ["USPSIntelligentMail", ["onecode", 0.508]],
]);

const BARBECUE = new Map(
  Object.entries({
    code128: ["Code128", "Code128A", "Code128B", "Code128C"],
    "gs1-128": ["EAN128", "UCC128"],
    code39: ["3of9", "Code39", "USD3"],
    code39ext: ["Code39 (Extended)"],
    rationalizedCodabar: ["Codabar", "Monarch", "NW7", "USD4", "2of7"],
    interleaved2of5: ["Int2of5"],
    industrial2of5: ["Std2of5"],
    ean13: ["EAN13"],
    upca: ["UPCA", "RandomWeightUPCA"],
    postnet: ["PostNet"],
    pdf417: ["PDF417"],
  }).flatMap(([symbology, types]) => types.map((type) => [type, symbology] as const)),
);

const WIDE_MODULES = new Map(
  Object.entries({ code39: 2.5, code39ext: 2.5, rationalizedCodabar: 3, interleaved2of5: 3 }),
);
const QUARTER_TURNS = new Map(
  Object.entries({ up: 0, none: 0, 0: 0, right: 1, 270: 1, down: 2, upsidedown: 2, 180: 2, left: 3, 90: 3 }),
);

const READ_ATTRIBUTES = new Set(
  `kind evaluationTime evaluationGroup moduleWidth wideFactor quietZone textPosition orientation checksumMode
  extendedCharSetEnabled errorCorrectionLevel margin qrVersion shape type barWidth drawText checksumRequired
  rotation`.split(/\s+/),
);
const READ_TAGS = new Set(["codeExpression", "applicationIdentifierExpression", "patternExpression"]);

/** Any other component is an error. */
export function readBarcode(
  element: XmlElement,
  component: XmlElement,
  source: Source,
): Omit<BarcodeElement, keyof Placement | keyof Styled> {
  const place = placeOf(source, component);
  const own = new Attributes(source.file, [component]);
  const kind = own.text("kind") ?? "";
  const barcode = kind === "barbecue" ? readBarbecue(own, place) : readBarcode4j(kind, own, place);
  warnOfUnread(component, barcode, source);
  return {
    kind: "barcode",
    captionPattern: expressionIn(component, "patternExpression", source),
    barcode,
    code: expressionIn(component, "codeExpression", source) ?? {
      place,
      root: { kind: "constant", value: null },
    },
    applicationIdentifier: expressionIn(component, "applicationIdentifierExpression", source),
    formatIn: readVarying(element, source, (look) => {
      const style = readTextStyle(look);
      return {
        style: { ...style, font: { ...style.font, sizePt: look.size("fontSize") ?? 8 } },
        alignment: barcode.symbology === "qrcode" ? { x: 0.5, y: 0.5 } : readAlignment(look, "Image"),
      };
    }),
  };
}

function warnOfUnread(component: XmlElement, { symbology }: Barcode, source: Source): void {
  const { attributes, children } = component;
  // Other kinds always have a check digit, or have none to add.
  const isChecksumUnread = WIDE_MODULES.has(symbology) && attributes.checksumMode === "check";
  const unread = [
    ...Object.keys(attributes).filter((name) => !READ_ATTRIBUTES.has(name)),
    ...(isChecksumUnread ? ['checksumMode="check"'] : []),
    ...children.filter(({ name }) => !READ_TAGS.has(name)).map(({ name }) => `<${name}>`),
  ];
  for (const name of unread)
    source.warnings.add(
      placeOf(source, component),
      `the barcode's ${name} has no effect. docs/report-elements.md lists what has`,
    );
}

function readBarcode4j(kind: string, own: Attributes, place: string): Barcode {
  const known = kind.startsWith("barcode4j:") ? BARCODE4J.get(kind.slice("barcode4j:".length)) : undefined;
  if (!known) throw unsupported(place, `the component ${kind}`);
  const symbology = known[0] === "code39" && own.flag("extendedCharSetEnabled") ? "code39ext" : known[0];
  const modulePt = own.size("moduleWidth") || known[1] * POINTS_PER_MM || 1;
  const quietZonePt = own.size("quietZone");
  const usualQuietZone = { qrcode: own.size("margin") ?? 4, datamatrix: 1, pdf417: 2 }[symbology] ?? 10;
  const position = own.text("textPosition")?.toLowerCase();
  return {
    symbology,
    options: optionsOf(symbology, own),
    modulePt,
    wideModules: WIDE_MODULES.has(symbology)
      ? own.size("wideFactor") || WIDE_MODULES.get(symbology)
      : undefined,
    quietZoneModules: quietZonePt === undefined ? usualQuietZone : quietZonePt / modulePt,
    textPosition: position === "none" || position === "top" ? position : "bottom",
    quarterTurns: QUARTER_TURNS.get(own.text("orientation")?.toLowerCase() ?? "") ?? 0,
  };
}

function optionsOf(symbology: string, own: Attributes): Barcode["options"] {
  if (symbology === "qrcode") {
    const version = own.size("qrVersion");
    const eclevel = own.choice("errorCorrectionLevel", ["L", "M", "Q", "H"]);
    return { eclevel, fixedeclevel: true, ...(version && { version }) };
  }
  if (symbology === "datamatrix")
    return own.text("shape")?.endsWith("rectangle") ? { format: "rectangle" } : {};
  if (symbology === "pdf417") return { eclevel: own.size("errorCorrectionLevel") ?? 0 };
  return WIDE_MODULES.has(symbology) ? { includecheck: own.text("checksumMode") === "add" } : {};
}

function readBarbecue(own: Attributes, place: string): Barcode {
  const type = own.text("type") ?? "";
  const symbology = BARBECUE.get(type);
  if (!symbology) throw unsupported(place, `the barcode type ${type}`);
  return {
    symbology,
    options: WIDE_MODULES.has(symbology) ? { includecheck: own.flag("checksumRequired") } : {},
    modulePt: own.size("barWidth") || 2,
    wideModules: WIDE_MODULES.get(symbology),
    quietZoneModules: 10,
    textPosition: own.flag("drawText") ? "bottom" : "none",
    quarterTurns: QUARTER_TURNS.get(own.text("rotation")?.toLowerCase() ?? "") ?? 0,
  };
}
