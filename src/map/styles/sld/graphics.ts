// A Graphic: icons to try in turn, and a mark.
import { posix } from "node:path";
import { isDataUrl, isHttpUrl } from "../../../fetch/resource.js";
import { attributeOf, childNamed, childrenNamed, type XmlElement } from "../../../xml.js";
import { parseTemplate } from "../ecql.js";
import { calculation, literal, toText, type Expression } from "../expression.js";
import type { Property, StyleValues } from "../style-values.js";
import type { PointLook } from "../style.js";
import { pointLook } from "../symbolizers.js";
import { contextAt, faultAt, skip, type SldContext } from "./document.js";
import { readParameter } from "./expressions.js";
import { FILL, STROKE, ValueCollector } from "./value-collector.js";

export interface Graphic {
  readonly look: Property<PointLook>;
  readonly values: StyleValues;
}

const readElsewhere = (): void => undefined;

/** `holder` is the element around the Graphic. With none in it, the symbol is SLD's grey square. */
export function readGraphic(holder: XmlElement, owner: ValueCollector, context: SldContext): Graphic {
  const graphic = childNamed(holder, "Graphic") ?? { ...holder, children: [] };
  const collector = new ValueCollector(graphic, context, owner);
  collector.collect(graphic, {
    ExternalGraphic: readElsewhere,
    Mark: readElsewhere,
    Size: "graphicWidth",
    Rotation: "rotation",
    Opacity: "graphicOpacity",
    AnchorPoint: { AnchorPointX: "sld:anchorX", AnchorPointY: "sld:anchorY" },
    Displacement: {
      DisplacementX: "graphicXOffset",
      DisplacementY: (up) =>
        collector.set("graphicYOffset", calculation("-", literal(0), readParameter(up, context)), up),
    },
  });
  collector.assume({ graphicXOffset: "0", graphicYOffset: "0" });

  const iconKeys = childrenNamed(graphic, "ExternalGraphic").map((icon, index) => {
    collector.set(`icon ${index}`, readIconUrl(icon, context), icon);
    return `icon ${index}`;
  });
  // Later marks are only alternatives to the first.
  const mark = childNamed(graphic, "Mark");
  if (mark) readMark(mark, collector, context);
  else collector.assume({ fillColor: "#808080" });
  if (mark || iconKeys.length === 0) collector.assume({ graphicName: "square" });
  return {
    look: pointLook(collector.values, contextAt(graphic, context), iconKeys),
    values: collector.values,
  };
}

function readMark(mark: XmlElement, collector: ValueCollector, context: SldContext): void {
  collector.collect(mark, {
    Fill: FILL,
    Stroke: STROKE,
    WellKnownName(element) {
      const name = readParameter(element, context);
      const text = name.literal === undefined ? undefined : toText(name.literal);
      collector.set(
        "graphicName",
        text === undefined ? name : parseTemplate(text, contextAt(element, context)),
        element,
      );
    },
    OnlineResource(font) {
      const code = childNamed(mark, "MarkIndex")?.text.trim() ?? "";
      collector.set("graphicName", literal(`${attributeOf(font, "href")}#${code}`), font);
    },
    Format: readElsewhere,
    MarkIndex: readElsewhere,
  });
  // A mark that names no paint at all gets the default one.
  if (childNamed(mark, "Fill") ?? childNamed(mark, "Stroke")) collector.assumePaintOf(mark);
  else collector.assume({ fillColor: "#808080" });
}

function readIconUrl(icon: XmlElement, context: SldContext): Expression {
  for (const child of icon.children)
    if (!/^(OnlineResource|InlineContent|Format)$/.test(child.name)) skip(child, context);
  const href = attributeOf(childNamed(icon, "OnlineResource"), "href")?.trim();
  const inline = childNamed(icon, "InlineContent");
  const base64 = inline?.text ?? /^base64:([^?]*)/.exec(href ?? "")?.[1];
  if (base64?.trim()) return literal(`data:application/octet-stream;base64,${base64.replace(/\s/g, "")}`);
  if (!href)
    throw faultAt(
      icon,
      context,
      "the ExternalGraphic has no image",
      "Give an OnlineResource, or InlineContent in base64",
    );
  const link = parseTemplate(href, contextAt(icon, context));
  if (link.literal !== undefined) return literal(resolved(href, context.url));
  return (feature) => resolved(toText(link(feature)), context.url);
}

function resolved(link: string, documentUrl: string | undefined): string {
  if (!link || !documentUrl || /^[a-z][a-z\d+.-]+:/i.test(link) || isDataUrl(documentUrl)) return link;
  if (isHttpUrl(documentUrl)) return URL.canParse(link, documentUrl) ? new URL(link, documentUrl).href : link;
  // An app that was made on Windows has backslashes in both.
  const [path, documentPath] = [link.replaceAll("\\", "/"), documentUrl.replaceAll("\\", "/")];
  return path.startsWith("/")
    ? path
    : posix.join(posix.dirname(documentPath.replace(/^file:(\/\/)?/i, "")), path);
}
