// Names and patterns as Java 17 prints them. Node's own are newer, and change with its version.
import { readFileSync } from "node:fs";
import { memoised } from "./memo.js";

type Entries = Readonly<Record<string, string>>;
interface Data {
  /** Each zone, and the one whose names it shares. */
  readonly zones: Entries;
  readonly locales: Readonly<Record<string, Entries>>;
}
/** Gives the list under a key of data/java-locales.json; an empty one if there is none. */
export type LocaleData = (key: string) => readonly string[];

let data: Data | undefined;
const load = (): Data =>
  (data ??= JSON.parse(readFileSync(new URL("../data/java-locales.json", import.meta.url), "utf8")) as Data);

/** By a name such as fr_CH or fr-CH. An unknown language gets Java's root locale. */
export const localeData = memoised((name): LocaleData => {
  const [given = "", country = ""] = name.split(/[_-]/);
  const { locales } = load();
  const language = Object.hasOwn(locales, given) ? given : "";
  const entries = new Map(
    Object.entries({ ...locales.en, ...locales[language], ...locales[`${language}_${country}`] }),
  );
  return memoised((key) => entries.get(key)?.split("|") ?? []);
});

/** The key under which a locale lists the zone's names: short, short in summer, long, long in summer. */
export function zoneNamesKey(zoneId: string): string | undefined {
  const { zones } = load();
  return Object.hasOwn(zones, zoneId) ? zones[zoneId] : undefined;
}
