import { JavaObject, stateOf, type JavaValue } from "./values.js";

/** Not the server's, so that a print is the same on every machine. */
export const DEFAULT_LOCALE = "en_US";

/** From a name such as fr_CH. Its state is the tag that Intl takes. */
export function javaLocale(name: string): JavaObject<string> {
  const [language = "", country = ""] = name.split(/[_-]/);
  const members = {
    getLanguage: () => language.toLowerCase(),
    getCountry: () => country.toUpperCase(),
    toString: () => [language.toLowerCase(), country.toUpperCase()].filter(Boolean).join("_"),
  };
  const tag = /^[a-z]{2}$/i.test(country) ? `${language}-${country}` : language;
  // Intl would take the machine's locale for a language that it does not know.
  const [known = "en-US"] = /^[a-z]{2,3}$/i.test(language) ? Intl.NumberFormat.supportedLocalesOf(tag) : [];
  return new JavaObject(["Locale"], members, known);
}

export function localeTag(locale: JavaValue | undefined): string {
  return stateOf<string>(locale ?? javaLocale(DEFAULT_LOCALE), "Locale");
}
