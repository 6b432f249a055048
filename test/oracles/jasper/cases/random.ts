// Random reports, the same for a seed on every run.
import { seededRandom } from "../../../../bench/seeded-random.js";
import {
  band,
  BORDER,
  COLUMN_BANDS,
  element,
  elementGroup,
  filled,
  frame,
  group,
  GROWS,
  innerReport,
  label,
  lines,
  PAGE_BANDS,
  rectangle,
  rows,
  rowsFrom,
  subreport,
  tag,
  text,
  when,
  witness,
  witnessed,
  words,
  type Area,
  type Attributes,
  type Case,
} from "../markup.js";

export function randomCase(seed: number): Case {
  const random = seededRandom(seed);
  const upTo = (least: number, most: number) => least + Math.floor(random() * (most - least + 1));
  const oneOf = <Value>(...values: Value[]) => values[upTo(0, values.length - 1)];
  const sometimes = <Value>(chance: number, value: Value) => (random() < chance ? value : undefined);
  const some = (chance: number, ...tags: string[]) => tags.filter(() => random() < chance);
  const sources = ["$F{items}", "$F{more}"];

  function randomElement(width: number, height: number, depth: number): string {
    const size = [
      upTo(Math.min(30, width), Math.min(90, width)),
      upTo(12, Math.min(depth ? 16 : 30, height)),
    ];
    const area: Area = [upTo(0, width - size[0]), upTo(0, height - size[1]), size[0], size[1]];
    const attributes: Attributes = {
      positionType: oneOf(undefined, undefined, "Float", "Float", "Float", "FixRelativeToBottom"),
      stretchType: sometimes(
        0.25,
        oneOf("ContainerHeight", "ContainerBottom", "ElementGroupHeight", "ElementGroupBottom"),
      ),
      removeLineWhenBlank: sometimes(0.25, true),
      printWhenDetailOverflows: sometimes(0.08, true),
    };
    const condition = some(0.2, when(`$F{n} % ${upTo(2, 3)} == 0`));
    // What is printed again on every overflow and can itself overflow would never end.
    const growing = {
      ...attributes,
      printWhenDetailOverflows: undefined,
      positionType: oneOf(undefined, "Float"),
    };
    const kind = oneOf("grows", "grows", "grows", "label", "value", "shape", "frame", "subreport");
    if (kind === "grows")
      return text(area, oneOf("$F{t}", "$F{u}"), { ...growing, ...GROWS, blankWhenNull: true }, ...condition);
    if (kind === "value")
      return text(area, "$F{h}", { ...attributes, printRepeatedValues: sometimes(0.4, false) }, ...condition);
    if (kind === "frame" && depth === 0)
      return frame(area, growing, ...condition, BORDER, ...randomElements(area[2], area[3], 1));
    if (kind === "subreport" && sources.length > 0)
      return subreport(area, "inner", growing, ...condition, rowsFrom(sources.pop()!));
    if (kind === "label") return label(area, "label", attributes, ...condition);
    return random() < 0.7
      ? rectangle(area, attributes, ...condition)
      : element("line", [area[0], area[1], area[2], 1], attributes, ...condition);
  }

  function randomElements(width: number, height: number, depth: number) {
    const elements = Array.from({ length: upTo(1, depth ? 2 : 5) }, () =>
      randomElement(width, height, depth),
    );
    return elements.length > 2 && random() < 0.25
      ? [elementGroup(...elements.slice(0, 2)), ...elements.slice(2)]
      : elements;
  }

  const hasColumns = random() < 0.15;
  function randomBand() {
    const height = upTo(20, 70);
    const splitType = oneOf("Stretch", "Stretch", "Prevent", "Immediate");
    return band(height, { splitType }, ...randomElements(hasColumns ? 90 : 180, height, 0));
  }

  const details = Array.from({ length: oneOf(1, 1, 2) }, randomBand);
  const flag = oneOf("keepTogether", "reprintHeaderOnEachPage", "startNewPage", "startNewColumn");
  const data = rows(upTo(2, 4), () => ({
    t: sometimes(0.85, lines(oneOf(1, 2, 3, 5, 8, 16))),
    u: sometimes(0.8, words(upTo(1, 9), upTo(0, 9))),
    items: rows(oneOf(0, 1, 3, 9)),
    more: rows(upTo(0, 4)),
  }));
  return {
    ...filled(
      data,
      { ...(hasColumns && { columnCount: 2, columnWidth: 90 }), floatColumnFooter: sometimes(0.2, true) },
      ...some(0.3, ...PAGE_BANDS, ...COLUMN_BANDS, witnessed("title"), witnessed("summary")),
      ...some(0.3, group("h", "$F{h}", { [flag]: true })),
      tag("detail", {}, ...details),
    ),
    subreports: {
      inner: innerReport({}, ...some(0.3, ...COLUMN_BANDS), tag("detail", {}, band(14, {}, witness("s")))),
    },
  };
}
