// Well-known text, straight into our own geometry, so that a literal is checked without loading JTS.
import type { Coordinates, Geometry } from "../../vector/feature.js";

export const WKT_TYPE = /^((MULTI)?(POINT|LINESTRING|POLYGON)|LINEARRING|GEOMETRYCOLLECTION)$/i;
const DEEPEST_COLLECTION = 32;

class NotWkt extends Error {}

/** Undefined if the text is not WKT. */
export function parseWkt(text: string): Geometry | undefined {
  const tokens = text.toUpperCase().match(/[(),]|[^\s(),]+/g) ?? [];
  const geometry: Geometry = { points: [], lines: [], polygons: [] };
  let next = 0;
  const take = (token: string): boolean => tokens[next] === token && ++next > 0;
  const list = <Item>(item: () => Item): Item[] => {
    if (take("EMPTY")) return [];
    if (!take("(")) throw new NotWkt();
    const items = [item()];
    while (take(",")) items.push(item());
    if (!take(")")) throw new NotWkt();
    return items;
  };
  const position = (): number[] => {
    const numbers: number[] = [];
    while (Number.isFinite(Number(tokens[next]))) numbers.push(Number(tokens[next++]));
    if (numbers.length < 2 || numbers.length > 4) throw new NotWkt();
    return numbers.slice(0, 2);
  };
  const line = (): number[] => list(position).flat();
  const add = <Part>(parts: Part[][] | ArrayLike<Part>[], part: Part[]): void =>
    void (part.length > 0 && parts.push(part));
  const addPart = (type: string): void => {
    if (type.endsWith("POINT")) add(geometry.points, /^[(E]/.test(tokens[next] ?? "") ? line() : position());
    else if (type.endsWith("POLYGON")) add<Coordinates>(geometry.polygons, list(line));
    else add(geometry.lines, line());
  };
  const addGeometry = (depth: number): void => {
    const type = tokens[next++] ?? "";
    if (!WKT_TYPE.test(type) || depth > DEEPEST_COLLECTION) throw new NotWkt();
    ["Z", "M", "ZM"].some(take);
    if (type === "GEOMETRYCOLLECTION") list(() => addGeometry(depth + 1));
    else if (type.startsWith("MULTI")) list(() => addPart(type));
    else addPart(type);
  };
  try {
    addGeometry(0);
  } catch (thrown) {
    if (thrown instanceof NotWkt) return undefined;
    throw thrown;
  }
  return next === tokens.length ? geometry : undefined;
}

/** The simplest type that holds the geometry's parts. */
export function typeOfGeometry({ points, lines, polygons }: Geometry): string {
  const [only, ...others] = Object.entries({ Point: points, LineString: lines, Polygon: polygons }).filter(
    ([, parts]) => parts.length > 0,
  );
  return !only || others.length > 0 ? "GeometryCollection" : `${only[1].length > 1 ? "Multi" : ""}${only[0]}`;
}

export function writeWkt(geometry: Geometry): string {
  const list = (items: readonly string[]): string => (items.length > 0 ? `(${items.join(", ")})` : "EMPTY");
  const line = (part: Coordinates): string =>
    list(Array.from({ length: part.length / 2 }, (_, index) => `${part[2 * index]} ${part[2 * index + 1]}`));
  const parts = [
    ...geometry.points.map((point) => ["POINT", line(point)] as const),
    ...geometry.lines.map((part) => ["LINESTRING", line(part)] as const),
    ...geometry.polygons.map((rings) => ["POLYGON", list(rings.map(line))] as const),
  ];
  const type = typeOfGeometry(geometry).toUpperCase();
  if (type === "GEOMETRYCOLLECTION") return `${type} ${list(parts.map((part) => part.join(" ")))}`;
  return `${type} ${parts.length > 1 ? list(parts.map(([, text]) => text)) : parts[0]![1]}`;
}
