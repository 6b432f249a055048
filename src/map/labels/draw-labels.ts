import { faded, type Mark, type TextMark } from "../../drawing/marks.js";
import { LabelSetter } from "./label-text.js";
import { placeLabels, type Claim, type Obstacle, type PlacedLabel } from "./placement.js";
import { sitesOf } from "./sites.js";
import type { TextLook } from "../styles/text-look.js";
import type { Canvas } from "../vector/canvas.js";
import type { Geometry } from "../vector/feature.js";

export interface Label {
  readonly look: TextLook;
  /** On paper. */
  readonly geometry: Geometry;
}

const CAUSES: readonly (readonly [Obstacle, string])[] = [
  ["feature", "do not fit their polygons or lines (see goodnessOfFit, followLine and allowOverruns)"],
  ["edge", "cross the map's edge (see partials)"],
];

/** Places a layer's labels. Of two with the same priority the later feature's goes first, as in MapFish Print. */
export function drawLabels(labels: readonly Label[], canvas: Canvas): Mark[] {
  const { place, warnings } = canvas;
  const worded = labels.filter(({ look }) => look.text.trim());
  if (worded.length === 0 && labels.length > 0)
    warnings.add(
      place,
      "no label is drawn, since it is empty for every feature. Check the name of its property",
    );

  const inTurn = grouped(worded)
    .reverse()
    .sort((a, b) => b.look.priority - a.look.priority);
  const { placed, obstacles } = placeLabels(claimsOf(inTurn, canvas), canvas);
  if (placed.length === 0 && obstacles.size > 0) {
    const causes = CAUSES.filter(([obstacle]) => obstacles.has(obstacle)).map(([, cause]) => cause);
    warnings.add(place, `all labels are left out, since they ${causes.join(" or ")}`);
  }
  // Labels that may overlap are painted as they were placed, as in MapFish Print. Others read in the features' order.
  if (placed.every(({ look }) => look.rules.conflictResolution)) placed.reverse();
  return placed.flatMap((label) => marksOf(label, canvas));
}

/** One at a time, so that what is worked out for a label that is left out does not pile up. */
function* claimsOf(labels: readonly Label[], canvas: Canvas): Generator<Claim> {
  const setter = new LabelSetter(canvas);
  for (const { look, geometry } of labels) yield { look, sites: sitesOf(look, geometry, setter, canvas) };
}

/** A group has the look and the turn of its first feature, and the highest priority of them all. */
function grouped(labels: readonly Label[]): Label[] {
  const groupsByText = new Map<string, { look: TextLook; geometry: Geometry }>();
  return labels.flatMap((label) => {
    const { look, geometry } = label;
    if (!look.rules.group) return label;
    const known = groupsByText.get(look.text);
    const group = known ?? { look, geometry: { points: [], lines: [], polygons: [] } };
    groupsByText.set(look.text, group);
    if (look.priority > group.look.priority) group.look = { ...group.look, priority: look.priority };
    for (const point of geometry.points) group.geometry.points.push(point);
    for (const line of geometry.lines) group.geometry.lines.push(line);
    for (const polygon of geometry.polygons) group.geometry.polygons.push(polygon);
    return known ? [] : group;
  });
}

function marksOf({ look, spot }: PlacedLabel, { opacity, pointsPerStyleUnit }: Canvas): Mark[] {
  const runs = spot.runs();
  const color = faded(look.color, opacity);
  const { radius = 0, color: haloColor } = look.halo ?? {};
  const halo =
    radius > 0 && haloColor?.alpha
      ? { color: faded(haloColor, opacity), radiusPt: radius * pointsPerStyleUnit, runs }
      : undefined;
  const marks = runs.map((run, index): TextMark => ({
    kind: "text",
    ...run,
    color,
    halo: index === 0 ? halo : undefined,
  }));
  return spot.transform ? [{ kind: "group", transform: spot.transform, marks }] : marks;
}
