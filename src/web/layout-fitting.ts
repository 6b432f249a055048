// Makes a request fit another layout.
import type { JsonObject } from "../json-values.js";
import { defaultOf, mainMapOf, mapsOf, type Attribute, type Layout } from "./capabilities.js";
import { asNumber, setAt, valueAt } from "./request-json.js";

const USUAL_DPI = 200;
const USUAL_SCALE = 5_000_000;

interface Switch {
  readonly from: Layout | undefined;
  readonly to: Layout;
  /** Attributes that a layout would refuse wait here for one that takes them. */
  readonly setAside: Map<string, unknown>;
  /** For attributes that nothing else gives. */
  readonly example?: JsonObject;
}

export function fitToLayout(request: JsonObject, { from, to, setAside, example }: Switch): void {
  setAt(request, ["layout"], to.name);
  const lastMap = valueAt(request, ["attributes", mainMapOf(from)?.name ?? ""]);
  for (const { name, type } of from?.attributes ?? []) {
    if (to.attributes.some((other) => other.name === name && other.type === type)) continue;
    setAside.set(`${type} ${name}`, valueAt(request, ["attributes", name]));
    setAt(request, ["attributes", name], undefined);
  }
  for (const attribute of to.attributes) {
    const { name, type } = attribute;
    const path = ["attributes", name];
    const isKept = from?.attributes.some((other) => other.name === name && other.type === type);
    if (isKept || valueAt(request, path) !== undefined) continue;
    const carriedMap: unknown =
      attribute === mainMapOf(to) && lastMap ? JSON.parse(JSON.stringify(lastMap)) : undefined;
    const value = setAside.get(`${type} ${name}`) ?? carriedMap ?? valueAt(example, path);
    setAt(request, path, value ?? blankValueOf(attribute));
  }
  for (const { name, clientInfo } of mapsOf(to)) {
    const path = ["attributes", name, "dpi"];
    if ((asNumber(valueAt(request, path)) ?? 0) > (clientInfo?.maxDPI ?? Infinity))
      setAt(request, path, clientInfo?.maxDPI);
  }
}

/** The least that a print accepts. A map's centre is left to the frame, which knows its system. */
function blankValueOf(attribute: Attribute): unknown {
  const { type, clientInfo: { maxDPI = USUAL_DPI, scales } = {} } = attribute;
  if (type === "MapAttributeValues") {
    return {
      dpi: defaultOf(attribute, "dpi") ?? Math.min(USUAL_DPI, maxDPI),
      scale: defaultOf(attribute, "scale") ?? scales?.[0] ?? USUAL_SCALE,
    };
  }
  if ((attribute.default ?? undefined) !== undefined) return undefined;
  return type === "String" ? "" : type === "Boolean" ? false : undefined;
}
