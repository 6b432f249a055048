import { raise, recovering } from "../../faults.js";
import { appError } from "../../print-error.js";
import { childNamed, childrenNamed, type XmlElement } from "../../xml.js";
import { Attributes } from "./attributes.js";
import { readComponentCall, readSubreportCall } from "./read-calls.js";
import { groupPeriod } from "./read-dataset.js";
import { readLeaf, readLook } from "./read-leaves.js";
import { expressionIn, placeOf, type Source } from "./source.js";
import type { Element, Placement } from "./template.js";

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
  const readGroup = (group: XmlElement, groupIds: readonly number[]): Element[] =>
    childrenNamed(group, "element").flatMap((tag) =>
      tag.attributes.kind === "elementGroup"
        ? readGroup(tag, [...groupIds, ++groupCount])
        : recovering(() => [readElement(tag, groupIds, source)], []),
    );
  return readGroup(container, []);
}

function readElement(tag: XmlElement, groupIds: readonly number[], source: Source): Element {
  const own = new Attributes(source.file, [tag]);
  const placement = readPlacement(tag, groupIds, source);
  const kind = own.text("kind");

  if (kind === "break") {
    return {
      ...placement,
      kind,
      heightPt: 1,
      position: own.choice("positionType", ["Float", "FixRelativeToTop", "FixRelativeToBottom"]),
      endsPage: own.choice("type", ["Page", "Column"]) === "Page",
    };
  }
  if (kind === "frame") {
    return {
      ...placement,
      ...readLook(tag, source),
      kind,
      elements: readElements(tag, source),
      hasBordersAtCuts: own.choice("borderSplitType", ["NoBorders", "DrawBorders"]) === "DrawBorders",
    };
  }

  const call =
    kind === "subreport" ? readSubreportCall(tag, source) : readComponentCall(tag, placement.widthPt, source);
  if (!call) return readLeaf(tag, placement, source);
  return {
    ...placement,
    ...readLook(tag, source),
    kind: "subreport",
    call,
    hidesRepeats: undefined,
    stretches: own.choice("overflowType", ["Stretch", "NoStretch"]) === "Stretch",
    runsToBottom: own.flag("runToBottom"),
  };
}

function readPlacement(tag: XmlElement, groupIds: readonly number[], source: Source): Placement {
  const place = placeOf(source, tag);
  const own = new Attributes(source.file, [tag]);
  const impliedPt = own.text("kind") === "break" ? 1 : undefined;
  const [widthPt = 0, heightPt = 0] = [own.size("width") ?? impliedPt, own.size("height") ?? impliedPt];
  const hasSize = "width" in tag.attributes && "height" in tag.attributes;
  if (!hasSize && !impliedPt)
    raise(appError(place, "the element has no size", "Give it a width and a height"));
  const printWhen = expressionIn(tag, "printWhenExpression", source);
  const printsRepeats = own.choice("printRepeatedValues", ["true", "false"]) === "true" || printWhen;
  return {
    place,
    groupIds,
    xPt: own.number("x") ?? 0,
    yPt: own.number("y") ?? 0,
    widthPt,
    heightPt,
    position: own.choice("positionType", ["FixRelativeToTop", "Float", "FixRelativeToBottom"]),
    stretch: STRETCHES[own.choice("stretchType", STRETCH_NAMES)],
    printWhen,
    removesLineWhenBlank: own.flag("removeLineWhenBlank"),
    printsOnOverflow: own.flag("printWhenDetailOverflows"),
    followsSplitRow: own.flag("followsSplitRow"),
    hidesRepeats: printsRepeats
      ? undefined
      : {
          exceptInFirstWholeBand: own.flag("printInFirstWholeBand"),
          exceptAfterGroup: own.text("printWhenGroupChanges"),
        },
    // A barcode has its time on its component.
    ...readEvaluationTime(childNamed(tag, "component") ?? tag, source),
  };
}

function readEvaluationTime(
  tag: XmlElement,
  source: Source,
): Pick<Placement, "evaluationTime" | "awaitedVariables"> {
  const times = ["Now", "Band", "Column", "Page", "Group", "Report", "Master", "Auto"] as const;
  const time = new Attributes(source.file, [tag]).choice("evaluationTime", times);
  if (time !== "Auto")
    return { evaluationTime: time === "Group" ? groupPeriod(tag, "evaluationGroup", source) : time };
  const references = tag.children.flatMap(({ text }) => [...text.matchAll(/\$V\{([^}]*)\}/g)]);
  return { evaluationTime: time, awaitedVariables: [...new Set(references.map(([, name]) => name!))] };
}
