// Turns what resvg reduces an SVG to (groups and absolute paths, every style resolved) into marks.
import svgpath from "svgpath";
import { descendants, type XmlElement } from "../../xml.js";
import { boundsAt, contains } from "../bounds.js";
import { markBounds } from "../mark-bounds.js";
import { rgb } from "../marks.js";
import type { Clip, Color, Drawing, FillRule, LineCap, LineJoin, Mark, PathMark } from "../marks.js";
import { chain, IDENTITY, scaling, translation, type Matrix } from "../matrix.js";
import { PathBuilder, transformPath, type Path } from "../path.js";

/** Thrown at the first thing that marks cannot hold, such as a gradient, a mask or a filter. */
class NotPlain extends Error {}

/** Undefined if the document needs more than flat colours, clips and opacity. */
export function plainSvgDrawing(root: XmlElement): Drawing | undefined {
  const [widthPt, heightPt] = [Number(root.attributes.width), Number(root.attributes.height)];
  const clipPaths = new Map(
    [...descendants(root)]
      .filter(({ name }) => name === "clipPath")
      .map((clipPath) => [`url(#${clipPath.attributes.id})`, clipPath]),
  );
  try {
    const content: Mark = {
      kind: "group",
      transform: viewBoxTransform(root, widthPt, heightPt),
      marks: root.children.flatMap((child) => toMarks(child, clipPaths)),
    };
    const box = boundsAt(0, 0, widthPt, heightPt);
    const clip = contains(box, markBounds(content)) ? undefined : { box };
    return { widthPt, heightPt, marks: [{ kind: "group", clip, marks: [content] }] };
  } catch (thrown) {
    if (thrown instanceof NotPlain) return undefined;
    throw thrown;
  }
}

function toMarks(element: XmlElement, clipPaths: ReadonlyMap<string, XmlElement>): Mark[] {
  const { name, attributes } = element;
  if (name === "defs" || (attributes.visibility ?? "visible") !== "visible") return [];
  const transform = transformOf(element);
  if (name === "path") return [{ kind: "group", transform, marks: pathMarks(element) }];
  if (name !== "g" || attributes.mask || attributes.filter || attributes.style?.includes("mix-blend-mode")) {
    throw new NotPlain();
  }
  const clipPath = clipPaths.get(attributes["clip-path"] ?? "");
  const marks = element.children.flatMap((child) => toMarks(child, clipPaths));
  return [
    {
      kind: "group",
      transform,
      marks,
      clip: clipPath && toClip(clipPath),
      opacity: Number(attributes.opacity ?? 1),
    },
  ];
}

function pathMarks(element: XmlElement): PathMark[] {
  const { attributes } = element;
  const path = pathOf(element);
  const fill = paintOf(attributes.fill ?? "#000000", attributes["fill-opacity"]);
  const color = paintOf(attributes.stroke ?? "none", attributes["stroke-opacity"]);
  const stroke = color && {
    color,
    widthPt: Number(attributes["stroke-width"] ?? 1),
    cap: attributes["stroke-linecap"] as LineCap | undefined,
    join: attributes["stroke-linejoin"] as LineJoin | undefined,
    miterLimit: Number(attributes["stroke-miterlimit"] ?? 4),
    dashesPt: numbersIn(attributes["stroke-dasharray"]),
    dashOffsetPt: Number(attributes["stroke-dashoffset"] ?? 0),
  };
  const filled: PathMark = {
    kind: "path",
    path,
    fill,
    fillRule: attributes["fill-rule"] as FillRule | undefined,
  };
  return attributes["paint-order"] === "stroke"
    ? [{ kind: "path", path, stroke }, filled]
    : [{ ...filled, stroke }];
}

function toClip(clipPath: XmlElement): Clip {
  const [shape, ...others] = clipPath.children;
  const isRelative = clipPath.attributes.clipPathUnits === "objectBoundingBox";
  const isNested = clipPath.attributes["clip-path"] ?? shape?.attributes["clip-path"];
  if (shape?.name !== "path" || others.length > 0 || isRelative || isNested) throw new NotPlain();
  return {
    path: transformPath(chain(transformOf(shape), transformOf(clipPath)), pathOf(shape)),
    rule: shape.attributes["clip-rule"] === "evenodd" ? "evenodd" : "nonzero",
  };
}

function paintOf(paint: string, opacity = "1"): Color | undefined {
  if (paint === "none") return undefined;
  if (!paint.startsWith("#")) throw new NotPlain();
  return rgb(parseInt(paint.slice(1), 16), Number(opacity));
}

function pathOf({ attributes }: XmlElement): Path {
  const path = new PathBuilder();
  svgpath(attributes.d ?? "").iterate((segment) => {
    if (segment[0] === "M") path.moveTo(segment[1], segment[2]);
    else if (segment[0] === "L") path.lineTo(segment[1], segment[2]);
    else if (segment[0] === "Q") path.quadraticTo(segment[1], segment[2], segment[3], segment[4]);
    else if (segment[0] === "C")
      path.curveTo(segment[1], segment[2], segment[3], segment[4], segment[5], segment[6]);
    else path.close();
  });
  return path;
}

function transformOf({ attributes }: XmlElement): Matrix {
  const [a = 1, b = 0, c = 0, d = 1, e = 0, f = 0] = numbersIn(attributes.transform) ?? IDENTITY;
  return [a, b, c, d, e, f];
}

function viewBoxTransform({ attributes }: XmlElement, width: number, height: number): Matrix {
  const [x = 0, y = 0, boxWidth = width, boxHeight = height] = numbersIn(attributes.viewBox) ?? [];
  const aspect = attributes.preserveAspectRatio ?? "xMidYMid";
  const [scaleX, scaleY] = [width / boxWidth, height / boxHeight];
  if (aspect.includes("none")) return chain(translation(-x, -y), scaling(scaleX, scaleY));

  const scale = aspect.includes("slice") ? Math.max(scaleX, scaleY) : Math.min(scaleX, scaleY);
  const share = (axis: string): number =>
    aspect.includes(`${axis}Min`) ? 0 : aspect.includes(`${axis}Max`) ? 1 : 0.5;
  const alignment = translation(
    (width - boxWidth * scale) * share("x"),
    (height - boxHeight * scale) * share("Y"),
  );
  return chain(translation(-x, -y), scaling(scale), alignment);
}

function numbersIn(text: string | undefined): number[] | undefined {
  return text?.match(/-?[\d.]+(e[-+]?\d+)?/gi)?.map(Number);
}
