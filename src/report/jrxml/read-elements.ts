import { appError } from "../../print-error.js";
import { childrenNamed, type XmlElement } from "../../xml.js";
import { Attributes, unsupported } from "./attributes.js";
import { readLeaf, readLook } from "./read-leaves.js";
import { expressionIn, placeOf, type Source } from "./source.js";
import type { Element, Placement } from "./template.js";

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
    if (!KNOWN_TAGS.has(child.name)) throw unsupported(placeOf(source, child), `<${child.name}>`);
  }
}

function readElement(tag: XmlElement, groupId: number, source: Source): Element {
  const place = placeOf(source, tag);
  const own = new Attributes(source.file, [tag]);
  const kind = own.text("kind") ?? "";
  for (const name of Object.keys(tag.attributes).filter((attribute) => !KNOWN_ATTRIBUTE.test(attribute))) {
    source.warnings.add(place, `the attribute ${name} is not known, and has no effect. Check its spelling`);
  }
  const [widthPt, heightPt] = [own.size("width"), own.size("height")];
  if (widthPt === undefined || heightPt === undefined)
    throw appError(place, "the element has no size", "Give it a width and a height");
  const placement: Placement = {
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
    evaluationTime: readEvaluationTime(own),
  };
  if (kind !== "frame" && kind !== "subreport") return readLeaf(tag, placement, source);
  const base = { ...placement, ...readLook(tag, source) };
  if (kind === "frame") return { ...base, kind, elements: readElements(tag, source) };

  checkChildren(tag, source);
  const parameters = childrenNamed(tag, "parameter").flatMap((parameter) => {
    const value = expressionIn(parameter, "expression", source);
    return value ? [[parameter.attributes.name ?? "", value] as const] : [];
  });
  return {
    ...base,
    kind,
    source: expressionIn(tag, "expression", source) ?? { place, root: { kind: "constant", value: null } },
    parameters: new Map(parameters),
    parameterMap: expressionIn(tag, "parametersMapExpression", source),
    dataSource: expressionIn(tag, "dataSourceExpression", source),
    stretches: own.choice("overflowType", ["Stretch", "NoStretch"]) === "Stretch",
  };
}

/** With one column and nothing that changes within a band, some times are the same as others. */
function readEvaluationTime(own: Attributes): Placement["evaluationTime"] {
  const time = own.choice("evaluationTime", ["Now", "Band", "Column", "Page", "Report", "Master"]);
  return time === "Band" ? "Now" : time === "Column" ? "Page" : time;
}
