import { memoised } from "../../memo.js";
import { Kind, type JavaClasses } from "./kinds.js";
import { asString, JavaObject, mismatch, toText, type JavaValue } from "./values.js";

/** Not the server's, so that a print is the same on every machine. */
export const DEFAULT_LOCALE = "en_US";

const partOf = (name: string, index: number): string => name.split("_")[index] ?? "";

function displayName(name: string, type: "language" | "region", reader: JavaValue | undefined): string {
  const code = partOf(name, type === "language" ? 0 : 1);
  return /^[a-z]{2}$/i.test(code)
    ? (new Intl.DisplayNames(localeTag(reader), { type }).of(code) ?? code)
    : code;
}

/** Its state is its name. */
export const LOCALE = new Kind<string>(["Locale", "Serializable"], {
  text: String,
  key: (name) => `Locale(${name})`,
  methods: {
    getLanguage: (name) => partOf(name, 0),
    getCountry: (name) => partOf(name, 1),
    getVariant: (name) => partOf(name, 2),
    toLanguageTag: (name) => name.replaceAll("_", "-") || "und",
    getDisplayLanguage: (name, reader) => displayName(name, "language", reader),
    getDisplayCountry: (name, reader) => displayName(name, "region", reader),
  },
});

/** From a name such as fr_CH. */
export function javaLocale(name: string): JavaObject<string> {
  const [language = "", country = "", variant = ""] = name.split(/[_-]/);
  return LOCALE.create(
    [language.toLowerCase(), country.toUpperCase(), variant].join("_").replace(/_{1,2}$/, ""),
  );
}

/** Of a Locale, or of a text that names one. */
export function localeName(locale: JavaValue | undefined): string {
  if (locale === undefined || locale === null) return DEFAULT_LOCALE;
  if (typeof locale === "string") return toText(javaLocale(locale));
  if (LOCALE.has(locale)) return toText(locale);
  throw mismatch(locale, "Locale");
}

const tagOf = memoised((name) => {
  const [language = "", country = ""] = name.split("_");
  const tag = /^[a-z]{2}$/i.test(country) ? `${language}-${country}` : language;
  // Intl would take the machine's locale for a language that it does not know.
  return (/^[a-z]{2,3}$/i.test(language) && Intl.NumberFormat.supportedLocalesOf(tag)[0]) || "en-US";
});

/** The tag that Intl takes. */
export function localeTag(locale: JavaValue | undefined): string {
  return tagOf(localeName(locale));
}

const CONSTANTS = {
  ROOT: "",
  ENGLISH: "en",
  US: "en_US",
  UK: "en_GB",
  CANADA: "en_CA",
  CANADA_FRENCH: "fr_CA",
  FRENCH: "fr",
  FRANCE: "fr_FR",
  GERMAN: "de",
  GERMANY: "de_DE",
  ITALIAN: "it",
  ITALY: "it_IT",
  JAPANESE: "ja",
  JAPAN: "ja_JP",
  KOREAN: "ko",
  KOREA: "ko_KR",
  CHINESE: "zh",
  CHINA: "zh_CN",
};
const fromParts = (...parts: JavaValue[]): JavaValue => javaLocale(parts.map(asString).join("_"));

export const LOCALE_CLASSES: JavaClasses = {
  "java.util.Locale": {
    new: fromParts,
    of: fromParts,
    forLanguageTag: fromParts,
    getDefault: () => javaLocale(DEFAULT_LOCALE),
    ...Object.fromEntries(Object.entries(CONSTANTS).map(([constant, name]) => [constant, javaLocale(name)])),
  },
};
