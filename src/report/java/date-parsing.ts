// Reads dates by the patterns of SimpleDateFormat and of DateTimeFormatter.
import { localeData } from "../../java-locales.js";
import { quote } from "../../quoting.js";
import { fieldsOf, localMsOf } from "./clock.js";
import { DATE_PARTS, type DateField, type DatePart, type Dialect } from "./date-format.js";
import { offsetMsAt } from "./time-zones.js";
import { JavaFault } from "./values.js";

export interface ReadDate {
  readonly localMs: number;
  readonly offsetMs: number | undefined;
  readonly zone: string | undefined;
  readonly hasDate: boolean;
  readonly hasTime: boolean;
}

const OFFSET = /^(?:Z|(?:GMT|UTC)?[-+]\d\d?(?::?\d\d)?|GMT|UTC)/;
/** The abbreviations that texts are read with. */
const ZONE_OFFSETS = new Map(
  Object.entries({
    WET: "Z",
    WEST: "+1",
    BST: "+1",
    CET: "+1",
    MEZ: "+1",
    CEST: "+2",
    MESZ: "+2",
    EET: "+2",
    EEST: "+3",
    EST: "-5",
    EDT: "-4",
    CST: "-6",
    CDT: "-5",
    MST: "-7",
    MDT: "-6",
    PST: "-8",
    PDT: "-7",
  }),
);

class DateReader {
  readonly values = new Map<string, number>();
  zone: string | undefined;

  constructor(
    public rest: string,
    readonly locale: string,
    readonly isLegacy: boolean,
  ) {}

  read(parts: readonly DatePart[]): boolean {
    return parts.every((part, index) => {
      if (typeof part === "string")
        return this.#take(this.rest.startsWith(part) ? part : undefined) !== undefined;
      if (!Array.isArray(part)) return this.#field(part, parts[index + 1]);
      const { rest } = this;
      if (!this.read(part)) this.rest = rest;
      return true;
    });
  }

  #take(start: string | undefined): string | undefined {
    this.rest = this.rest.slice(start?.length ?? 0);
    return start;
  }

  #field(field: DateField, next: DatePart | undefined): boolean {
    const { letter } = field;
    if (this.isLegacy) this.#take(/^[ \t]*/.exec(this.rest)?.[0]);
    if (letter === "V") return (this.zone = this.#take(/^[\w/+:-]+/.exec(this.rest)?.[0])) !== undefined;
    const value = "zZXxO".includes(letter)
      ? this.#offsetMs()
      : isNumeric(field)
        ? this.#number(field, next)
        : this.#name(letter);
    const key = "zZXxO".includes(letter)
      ? "X"
      : letter === "L"
        ? "M"
        : letter === "u" && !this.isLegacy
          ? "y"
          : letter;
    if (value !== undefined) this.values.set(key, value);
    return value !== undefined;
  }

  #offsetMs(): number | undefined {
    const name = this.#take((OFFSET.exec(this.rest) ?? /^[A-Z]{3,4}/.exec(this.rest))?.[0]) ?? "";
    const id = OFFSET.test(name) ? name : ZONE_OFFSETS.get(name);
    return id ? offsetMsAt(id, 0) : undefined;
  }

  #name(letter: string): number | undefined {
    const keys =
      letter === "a"
        ? ["halfDays"]
        : letter === "G"
          ? ["eras", "G4"]
          : "ML".includes(letter)
            ? ["M4", "L4", "M3", "L3"]
            : ["E4", "E3"];
    const [best] = keys
      .flatMap((key) => localeData(this.locale)(key).map((name, index) => ({ name, index })))
      .filter(({ name }) => this.rest.slice(0, name.length).toLowerCase() === name.toLowerCase())
      .sort((a, b) => b.name.length - a.name.length);
    this.#take(best?.name);
    return best && best.index + 1;
  }

  #number({ letter, count }: DateField, next: DatePart | undefined): number | undefined {
    const abuts = typeof next === "object" && !Array.isArray(next) && isNumeric(next);
    const isFixed = abuts || (!this.isLegacy && (count === 2 || letter === "S"));
    const run = /^\d{1,9}/.exec(this.rest)?.[0];
    const digits = this.#take(isFixed ? run?.slice(0, count) : run);
    if (!digits || (!this.isLegacy && digits.length < count)) return undefined;
    if (letter === "S" && !this.isLegacy) return Number(digits.padEnd(3, "0").slice(0, 3));
    if (!"yYu".includes(letter) || count > 2 || digits.length !== 2) return Number(digits);
    // SimpleDateFormat puts a two-digit year at most 20 years ahead.
    const year = 2000 + Number(digits);
    return this.isLegacy && year > new Date().getFullYear() + 20 ? year - 100 : year;
  }
}

function isNumeric({ letter, count }: DateField): boolean {
  return "MLQqec".includes(letter) ? count < 3 : !"GEazZXxOV".includes(letter);
}

export function readDate(
  text: string,
  pattern: string,
  locale: string,
  dialect: Dialect,
  isLenient: boolean,
): ReadDate {
  const reader = new DateReader(text, locale, dialect === "legacy");
  const fault = (): JavaFault =>
    new JavaFault(`${quote(text)} cannot be read as a date of the pattern ${quote(pattern)}`);
  if (!reader.read(DATE_PARTS[dialect](pattern)) || (dialect === "modern" && reader.rest)) throw fault();
  const get = (letter: string): number | undefined => reader.values.get(letter);
  const clockHour = get("k") === 24 ? 0 : get("k");
  const halfDayHour = (get("K") ?? (get("h") === 12 ? 0 : get("h")) ?? 0) + (get("a") === 2 ? 12 : 0);
  const fields = [
    get("y") ?? get("Y") ?? 1970,
    get("M") ?? 1,
    get("d") ?? 1,
    get("H") ?? clockHour ?? halfDayHour,
    get("m") ?? 0,
    get("s") ?? 0,
    get("S") ?? 0,
  ];
  if (!isLenient && String(fieldsOf(localMsOf(fields))) !== String(fields)) throw fault();
  return {
    localMs: localMsOf(fields.with(2, get("D") ?? fields[2]!)),
    offsetMs: get("X"),
    zone: reader.zone,
    hasDate: reader.values.has("y") && (reader.values.has("d") || reader.values.has("D")),
    hasTime: [..."HkKh"].some((letter) => reader.values.has(letter)),
  };
}
