import { JAVA_COLORS } from "../../drawing/java-colors.js";
import { rgb, type Color } from "../../drawing/marks.js";
import { raise } from "../../faults.js";
import { appError, type PrintError } from "../../print-error.js";
import { quote } from "../../quoting.js";
import { childNamed, childrenNamed, type XmlElement } from "../../xml.js";

/** Nearly 4 km, which keeps every later sum far from overflow. */
const LARGEST_NUMBER = 10_000_000;

export function unsupported(place: string, what: string): PrintError {
  return appError(
    place,
    `${what} is not supported`,
    "Take it out of the template; docs/reports.md lists what is supported",
  );
}

/** Typed attributes from a cascade of tags, such as an element and then its styles. The first to have one wins. */
export class Attributes {
  readonly #file: string;
  readonly #tags: readonly XmlElement[];

  constructor(file: string, tags: readonly XmlElement[]) {
    this.#file = file;
    this.#tags = tags;
  }

  /** The same cascade one level down. Within a tag, earlier names win. */
  within(...names: string[]): Attributes {
    return new Attributes(
      this.#file,
      this.#tags.flatMap((tag) => names.flatMap((name) => childNamed(tag, name) ?? [])),
    );
  }

  /** Each child of that name, from the first tag that has any. */
  each(name: string): Attributes[] {
    const children = this.#tags.map((tag) => childrenNamed(tag, name)).find(({ length }) => length > 0);
    return children?.map((child) => new Attributes(this.#file, [child])) ?? [];
  }

  text(...names: string[]): string | undefined {
    return this.#read(names, "text", (text) => text);
  }

  number(...names: string[]): number | undefined {
    return this.#read(names, "a number", (text) =>
      text.trim() && Math.abs(Number(text)) <= LARGEST_NUMBER ? Number(text) : undefined,
    );
  }

  size(...names: string[]): number | undefined {
    return this.#read(names, "a number from 0 up", (text) =>
      text.trim() && Number(text) >= 0 && Number(text) <= LARGEST_NUMBER ? Number(text) : undefined,
    );
  }

  flag(name: string): boolean {
    return this.choice(name, ["false", "true"]) === "true";
  }

  /** The first option is the default. */
  choice<const Option extends string>(name: string, options: readonly [Option, ...Option[]]): Option {
    return (
      this.#read([name], `one of ${options.join(", ")}`, (text) =>
        options.find((option) => option === text.trim()),
      ) ?? options[0]
    );
  }

  color(name: string): Color | undefined {
    return this.#read([name], "a colour such as #1A2B3C", parseColor);
  }

  #read<Value>(
    names: readonly string[],
    wanted: string,
    parse: (text: string) => Value | undefined,
  ): Value | undefined {
    for (const { attributes, line } of this.#tags) {
      const name = names.find((candidate) => Object.hasOwn(attributes, candidate));
      if (name === undefined) continue;
      const value = parse(attributes[name]!);
      if (value !== undefined) return value;
      raise(
        appError(
          `${this.#file}:${line}`,
          `${name}=${quote(attributes[name])} cannot be used`,
          `Give ${wanted}`,
        ),
      );
    }
    return undefined;
  }
}

export function parseColor(text: string): Color | undefined {
  if (/^#[\da-f]{1,6}$/i.test(text)) return rgb(parseInt(text.slice(1), 16));
  const [, red, green, blue, alpha = "1"] =
    /^rgba?\((\d+),(\d+),(\d+)(?:,([\d.]+))?\)$/.exec(text.replaceAll(" ", "")) ?? [];
  const channel = (digits: string | undefined): number => Math.min(Number(digits), 255);
  if (red)
    return {
      red: channel(red),
      green: channel(green),
      blue: channel(blue),
      alpha: Math.min(parseFloat(alpha) || 0, 1),
    };
  return /^\d+$/.test(text) ? rgb(Number(text)) : JAVA_COLORS.get(text.toLowerCase());
}
