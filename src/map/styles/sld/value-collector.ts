// Gathers SLD's elements and parameters under their names in JSON styles, with lengths in style units.
import { quote } from "../../../quoting.js";
import { childNamed, type XmlElement } from "../../../xml.js";
import { literal, toText, type Expression, type Value } from "../expression.js";
import { LARGEST_SIZE, sourceOf, StyleValues, type StyleValue } from "../style-values.js";
import { faultAt, readingAt, skip, type SldContext } from "./document.js";
import { readParameter } from "./expressions.js";

/** By the name of an element or a parameter: the key for its value, the layout inside it, or what reads it. */
export interface Layout {
  readonly [name: string]: string | Layout | ((element: XmlElement) => void);
}

export const STROKE: Layout = {
  stroke: "strokeColor",
  "stroke-opacity": "strokeOpacity",
  opacity: "strokeOpacity",
  "stroke-width": "strokeWidth",
  width: "strokeWidth",
  "stroke-linecap": "strokeLinecap",
  "stroke-linejoin": "strokeLinejoin",
  "stroke-dasharray": "strokeDashstyle",
  "stroke-dashoffset": "strokeDashoffset",
};
export const FILL: Layout = { fill: "fillColor", "fill-opacity": "fillOpacity", opacity: "fillOpacity" };

const METRES_PER_UNIT = new Map(Object.entries({ metre: 1, meter: 1, m: 1, foot: 0.3048, ft: 0.3048 }));
const LENGTH_KEY =
  /Offset$|^(stroke(Width|Dashstyle|Dashoffset)|graphicWidth|fontSize|haloRadius|sld:(right|up|interval|firstAt)|graphic-margin)$/;
/** These are lengths too, but GeoTools takes them as whole numbers. */
const LENGTH_OPTION = /^(spaceAround|maxDisplacement|autoWrap|repeat|minGroupDistance)$/;

export class ValueCollector {
  readonly values: StyleValues;
  readonly #found = new Map<string, StyleValue>();
  readonly #element: XmlElement;
  readonly #context: SldContext;
  readonly #unit: string;

  /** `owner` collects for the symbolizer that this element is a part of. */
  constructor(element: XmlElement, context: SldContext, owner?: ValueCollector) {
    this.#element = element;
    this.#context = context;
    this.#unit = owner ? owner.#unit : (element.attributes.uom ?? "pixel").replace(/^.*\//, "");
    if (this.#unit !== "pixel" && !METRES_PER_UNIT.has(this.#unit))
      throw faultAt(
        element,
        context,
        `${quote(element.attributes.uom)} is not a unit`,
        "End the uom with /metre, /foot or /pixel",
      );
    this.values = new StyleValues((key) => this.#found.get(key), owner?.values);
  }

  collect(element: XmlElement, layout: Layout): void {
    for (const child of element.children) {
      const name = /^(Css|Svg)Parameter$/.test(child.name) ? (child.attributes.name ?? "") : child.name;
      const target = Object.hasOwn(layout, name) ? layout[name] : undefined;
      if (target === undefined) skip(child, this.#context);
      else if (typeof target === "string") this.read(target, child);
      else if (typeof target === "function") target(child);
      else this.collect(child, target);
    }
  }

  read(key: string, element: XmlElement): void {
    const value = readParameter(element, this.#context);
    this.set(
      key,
      key !== "label" && typeof value.literal === "string" ? literal(value.literal.trim()) : value,
      element,
    );
  }

  set(key: string, value: Expression, element = this.#element): void {
    const isLength = LENGTH_KEY.test(key) || LENGTH_OPTION.test(key);
    const convert = (written: Value): Value => this.#inStyleUnits(written, LENGTH_OPTION.test(key));
    let converted = value;
    if (isLength)
      converted =
        value.literal === undefined ? (feature) => convert(value(feature)) : literal(convert(value.literal));
    this.#found.set(key, { source: sourceOf(converted), reading: readingAt(element, this.#context) });
  }

  /** Sets values that are not lengths on the ground, where the document has given none. */
  assume(defaults: Readonly<Record<string, string>>): void {
    const reading = readingAt(this.#element, this.#context);
    for (const [key, source] of Object.entries(defaults))
      if (!this.#found.has(key)) this.#found.set(key, { source, reading });
  }

  /** Unlike in JSON, a fill or an outline that is not mentioned is not drawn. */
  assumePaintOf(element: XmlElement): void {
    const fill = childNamed(element, "Fill");
    this.assume({ fillColor: "#808080" });
    if (!fill) this.assume({ fillOpacity: "0" });
    if (!childNamed(element, "Stroke")) this.assume({ strokeOpacity: "0" });
  }

  /** Each number may name a unit of its own: 5px, 5m or 5ft. */
  #inStyleUnits(written: Value, isWhole: boolean): Value {
    if (written === null || (this.#unit === "pixel" && typeof written === "number")) return written;
    return toText(written).replace(/[^\s,]+/g, (word) => {
      const [, digits, unit = this.#unit] = /^([-+\d.e]+)(px|m|ft)?$/.exec(word) ?? [];
      const metres = METRES_PER_UNIT.get(unit);
      if (digits === undefined || metres === undefined) return digits ?? word;
      const length = Math.max(
        Math.min(Number(digits) * metres * this.#context.styleUnitsPerMetre, LARGEST_SIZE),
        -LARGEST_SIZE,
      );
      return String(isWhole ? Math.round(length) : length);
    });
  }
}
