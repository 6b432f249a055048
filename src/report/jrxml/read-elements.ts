import { WHITE } from "../../drawing/marks.js";
import { appError } from "../../print-error.js";
import type { Warnings } from "../../warnings.js";
import { childNamed, childrenNamed, type XmlElement } from "../../xml.js";
import { parseExpression } from "../expression/parser.js";
import type { Declarations, Expression } from "../expression/syntax.js";
import { Attributes, unsupported } from "./attributes.js";
import { cascadeOf, readAlignment, readBox, readShapePen, readTextStyle } from "./read-styles.js";
import type { Element, TextElement } from "./template.js";

/** The template being read, in JRXML 7's words. */
export interface Source {
  readonly file: string;
  readonly root: XmlElement;
  readonly declarations: Declarations;
  readonly warnings: Warnings;
}

/** Tags that a reader below takes in, or that do not change the print. */
const KNOWN_TAGS = new Set([
  ...[
    "element",
    "expression",
    "text",
    "printWhenExpression",
    "box",
    "pen",
    "paragraph",
    "property",
    "propertyExpression",
  ],
  ...["parameter", "parametersMapExpression", "dataSourceExpression", "connectionExpression"],
]);
/** Likewise for attributes. JasperReports refuses a misspelt one; skipping it in silence would hide the mistake. */
const KNOWN_ATTRIBUTE = new RegExp(
  `^(${[
    "kind|uuid|key|style|x|y|width|height|mode|forecolor|backcolor|positionType|stretchType|removeLineWhenBlank|print.*",
    "font(Name|Size)|bold|italic|underline|strikeThrough|pdf.*|[hv](Text|Image)Align|rotation|markup|lineSpacing",
    "textAdjust|stretchWithOverflow|pattern|blankWhenNull|evaluation.*|(hyper)?link.*|bookmarkLevel|scaleImage|onErrorType",
    "lazy|usingCache|radius|direction|fill|overflowType|runToBottom|borderSplitType",
  ].join("|")})$`,
);
const LINK_TAG = /^(hyperlink|anchorName|bookmarkLevel)/;

const STRETCHES = {
  NoStretch: undefined,
  RelativeToTallestObject: { with: "group", toBottom: false },
  ElementGroupHeight: { with: "group", toBottom: false },
  ElementGroupBottom: { with: "group", toBottom: true },
  RelativeToBandHeight: { with: "container", toBottom: false },
  ContainerHeight: { with: "container", toBottom: false },
  ContainerBottom: { with: "container", toBottom: true },
} as const;
const STRETCH_NAMES = Object.keys(STRETCHES) as [keyof typeof STRETCHES, ...(keyof typeof STRETCHES)[]];

export function placeOf({ file }: Source, { line }: XmlElement): string {
  return `${file}:${line}`;
}

export function expressionIn(parent: XmlElement, tagName: string, source: Source): Expression | undefined {
  const tag = childNamed(parent, tagName);
  return tag?.text.trim() ? parseExpression(tag.text, placeOf(source, tag), source.declarations) : undefined;
}

/** The elements of a band or a frame in painting order, with those of its element groups among them. */
export function readElements(container: XmlElement, source: Source): Element[] {
  let groupCount = 0;
  const readGroup = (group: XmlElement, groupId: number): Element[] => {
    checkChildren(group, source);
    return childrenNamed(group, "element").flatMap((tag) =>
      tag.attributes.kind === "elementGroup"
        ? readGroup(tag, ++groupCount)
        : [readElement(tag, groupId, source)],
    );
  };
  return readGroup(container, 0);
}

function checkChildren(tag: XmlElement, source: Source): void {
  for (const child of tag.children) {
    if (LINK_TAG.test(child.name))
      source.warnings.add(placeOf(source, tag), "links and bookmarks are not supported, and are left out");
    else if (!KNOWN_TAGS.has(child.name)) throw unsupported(placeOf(source, child), `<${child.name}>`);
  }
}

function readElement(tag: XmlElement, groupId: number, source: Source): Element {
  const place = placeOf(source, tag);
  const own = new Attributes(source.file, [tag]);
  const look = cascadeOf(tag, source.root, source.file);
  const kind = own.text("kind") ?? "";
  const isShape = kind === "line" || kind === "rectangle" || kind === "ellipse";
  if (!isShape && !["staticText", "textField", "image", "frame", "subreport"].includes(kind))
    throw unsupported(place, `the element ${kind}`);
  checkChildren(tag, source);

  for (const name of Object.keys(tag.attributes).filter((attribute) => !KNOWN_ATTRIBUTE.test(attribute))) {
    source.warnings.add(place, `the attribute ${name} is not known, and has no effect. Check its spelling`);
  }
  const [widthPt, heightPt] = [own.size("width"), own.size("height")];
  if (widthPt === undefined || heightPt === undefined)
    throw appError(place, "the element has no size", "Give it a width and a height");
  const isOpaque =
    look.choice("mode", isShape ? ["Opaque", "Transparent"] : ["Transparent", "Opaque"]) === "Opaque";
  const base = {
    place,
    groupId,
    xPt: own.number("x") ?? 0,
    yPt: own.number("y") ?? 0,
    widthPt,
    heightPt,
    position: own.choice("positionType", ["FixRelativeToTop", "Float", "FixRelativeToBottom"]),
    stretch: STRETCHES[own.choice("stretchType", STRETCH_NAMES)],
    printWhen: expressionIn(tag, "printWhenExpression", source),
    removesLineWhenBlank: own.flag("removeLineWhenBlank"),
    background: isOpaque ? (look.color("backcolor") ?? WHITE) : undefined,
    box: readBox(look),
  };
  const content = expressionIn(tag, "expression", source) ?? {
    place,
    root: { kind: "constant", value: childNamed(tag, "text")?.text ?? null },
  };

  if (isShape) {
    return {
      ...base,
      kind,
      pen: readShapePen(look),
      radiusPt: look.size("radius") ?? 0,
      rises: own.choice("direction", ["TopDown", "BottomUp"]) === "BottomUp",
    };
  }
  if (kind === "frame") return { ...base, kind, elements: readElements(tag, source) };
  if (kind === "image") {
    const scaling = look.choice("scaleImage", ["RetainShape", "FillFrame", "Clip", "RealHeight", "RealSize"]);
    const failsOnError = own.choice("onErrorType", ["Error", "Blank", "Icon"]) === "Error";
    return { ...base, kind, source: content, scaling, failsOnError, alignment: readAlignment(look, "Image") };
  }
  if (kind === "subreport") {
    const parameters = childrenNamed(tag, "parameter").flatMap((parameter) => {
      const value = expressionIn(parameter, "expression", source);
      return value ? [[parameter.attributes.name ?? "", value] as const] : [];
    });
    return {
      ...base,
      kind,
      source: content,
      parameters: new Map(parameters),
      parameterMap: expressionIn(tag, "parametersMapExpression", source),
      dataSource: expressionIn(tag, "dataSourceExpression", source),
      stretches: own.choice("overflowType", ["Stretch", "NoStretch"]) === "Stretch",
    };
  }
  return {
    ...base,
    kind: "text",
    content,
    style: readTextStyle(look),
    adjust: own.choice("textAdjust", ["CutText", "StretchHeight", "ScaleFont"]),
    pattern: look.text("pattern") || undefined,
    isBlankWhenNull: kind === "staticText" || look.flag("blankWhenNull"),
    evaluationTime: readEvaluationTime(own),
  };
}

/** With one column and nothing that changes within a band, some times are the same as others. */
function readEvaluationTime(own: Attributes): TextElement["evaluationTime"] {
  const time = own.choice("evaluationTime", ["Now", "Band", "Column", "Page", "Report", "Master"]);
  return time === "Band" ? "Now" : time === "Column" ? "Page" : time;
}
