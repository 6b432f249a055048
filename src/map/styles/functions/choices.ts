// Functions that test values or choose between them.
import { quote } from "../../../quoting.js";
import { parseColor } from "../../color.js";
import { toNumber } from "../../to-number.js";
import {
  areEqual,
  between,
  comparison,
  isTrue,
  literal,
  not,
  oneOf,
  property,
  toText,
} from "../expression.js";
import type { Comparison, Expression, Value } from "../expression.js";
import {
  ArgumentFault,
  defined,
  ofValues,
  type FunctionDefinition,
  type FunctionTable,
} from "./definition.js";

const comparing = (operator: Comparison): FunctionDefinition =>
  defined(2, 2, ([a, b]) => comparison(operator, a!, b!));
const membership = defined(2, Infinity, ([subject, ...options]) => oneOf(subject!, options));

export const CHOICE_FUNCTIONS: FunctionTable = {
  if_then_else: defined(
    3,
    3,
    ([test, yes, no]) =>
      (feature) =>
        (isTrue(test!(feature)) ? yes! : no!)(feature),
  ),
  equalTo: comparing("="),
  notEqualTo: comparing("<>"),
  lessThan: comparing("<"),
  lessEqualThan: comparing("<="),
  greaterThan: comparing(">"),
  greaterEqualThan: comparing(">="),
  between: defined(3, 3, ([subject, low, high]) => between(subject!, low!, high!)),
  not: defined(1, 1, ([test]) => not(test!)),
  isNull: ofValues(1, 1, (value) => value === null),
  in: membership,
  ...Object.fromEntries([2, 3, 4, 5, 6, 7, 8, 9, 10].map((count) => [`in${count}`, membership])),
  parseBoolean: ofValues(1, 1, (value) => !/^(|false|f|0|0\.0)$/i.test(toText(value))),
  // A print has no variables, and the server's environment is none of a request's business.
  env: defined(1, 2, ([, fallback]) => fallback ?? literal(null)),
  id: {
    ...defined(
      0,
      0,
      () =>
        ({ id }) =>
          id ?? null,
    ),
    readsFeature: true,
  },
  property: {
    ...defined(
      1,
      1,
      ([name]) =>
        (feature) =>
          property(toText(name!(feature)))(feature),
    ),
    readsFeature: true,
  },
  PropertyExists: {
    ...defined(
      1,
      1,
      ([name]) =>
        (feature) =>
          Object.hasOwn(feature.properties, name!.propertyName ?? toText(name!(feature))),
    ),
    readsFeature: true,
  },
  Recode: defined(3, Infinity, recode),
  Categorize: defined(2, Infinity, categorize),
  Interpolate: defined(3, Infinity, interpolate),
};

function pairsOf(args: readonly Expression[]): (readonly [Expression, Expression])[] {
  if (args.length % 2 === 1) throw new ArgumentFault("its last pair lacks a value");
  return Array.from({ length: args.length / 2 }, (_, index) => [args[2 * index]!, args[2 * index + 1]!]);
}

/** Takes the words that match off the end of the arguments. */
function takeOptions(args: Expression[], option: RegExp): string[] {
  const options: string[] = [];
  while (option.test(toText(args.at(-1)?.literal ?? null)))
    options.push(toText(args.pop()!.literal!).toLowerCase());
  return options;
}

/** subject, key, value, key, value, … and perhaps a value for all others. */
function recode([subject, ...rest]: readonly Expression[]): Expression {
  const fallback = rest.length % 2 === 1 ? rest.pop() : undefined;
  const pairs = pairsOf(rest);
  return (feature) => {
    const value = subject!(feature);
    return (pairs.find(([key]) => areEqual(value, key(feature)))?.[1] ?? fallback)?.(feature) ?? null;
  };
}

/** subject, value, threshold, value, … A threshold belongs to the class above it, unless "preceding" follows. */
function categorize([subject, lowest, ...rest]: readonly Expression[]): Expression {
  const isPreceding =
    rest.length % 2 === 1 && takeOptions(rest, /^(preceding|succeeding)$/i)[0] === "preceding";
  const classes = pairsOf(rest).map(([threshold, value]) => ({
    value,
    test: comparison(isPreceding ? ">" : ">=", subject!, threshold),
  }));
  return (feature) =>
    subject!(feature) === null
      ? null
      : (classes.findLast(({ test }) => test(feature))?.value ?? lowest!)(feature);
}

/** subject, stop, value, stop, value, … and perhaps a mode and a method. */
function interpolate([subject, ...rest]: readonly Expression[]): Expression {
  const options = takeOptions(rest, /^(linear|cosine|cubic|numeric|color)$/i);
  const stops = pairsOf(rest);
  if (stops.length === 0) throw new ArgumentFault("it has no stops");
  return (feature) => {
    const position = toNumber(subject!(feature));
    if (Number.isNaN(position)) return null;
    const places = stops.map(([place]) => toNumber(place(feature)));
    const above = places.findIndex((place) => place > position);
    if (above <= 0) return stops.at(above)![1](feature);
    const around = [Math.max(above - 2, 0), above - 1, above, Math.min(above + 1, stops.length - 1)];
    const values = around.map((index) => stops[index]![1](feature));
    const weights = weightsAt(
      position,
      around.map((index) => places[index]!),
      options,
    );
    const blend = (numbers: number[]): number =>
      numbers.reduce((sum, number, index) => sum + number * weights[index]!, 0);
    const isColor = options.includes("color") || toText(values[1]!).startsWith("#");
    return isColor ? blendColors(values, blend) : blend(values.map(toNumber));
  };
}

/** The shares of four stops in a position between the middle two. */
function weightsAt(
  position: number,
  [before = 0, from = 0, to = 0, after = 0]: number[],
  options: string[],
): number[] {
  const t = (position - from) / (to - from);
  if (!options.includes("cubic")) {
    const share = options.includes("cosine") ? (1 - Math.cos(Math.PI * t)) / 2 : t;
    return [0, 1 - share, share, 0];
  }
  // A Hermite curve whose slope at each stop is that of the line between its neighbours.
  const rise = t * t * (3 - 2 * t);
  const leaving = (t * (1 - t) ** 2 * (to - from)) / (to - before);
  const arriving = (t * t * (t - 1) * (to - from)) / (after - from);
  return [-leaving, 1 - rise - arriving, rise + leaving, arriving];
}

function blendColors(values: readonly Value[], blend: (numbers: number[]) => number): string {
  const colors = values.map((value) => {
    const color = parseColor(toText(value));
    if (!color) throw new ArgumentFault(`${quote(value)} is not a colour`);
    return color;
  });
  const channels = (["red", "green", "blue"] as const).map((channel) =>
    Math.min(Math.max(Math.round(blend(colors.map((color) => color[channel]))), 0), 255),
  );
  return `#${Buffer.from(channels).toString("hex").toUpperCase()}`;
}
