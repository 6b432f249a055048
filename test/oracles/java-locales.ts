// Makes data/java-locales.json from the names and patterns that Java prints. Node's own differ, and change with its version.
import { writeFileSync } from "node:fs";
import { javaVersion, runJava } from "./run-java.js";

const PROGRAM = String.raw`
import java.text.*; import java.time.*; import java.time.format.*; import java.time.chrono.*; import java.time.temporal.*; import java.util.*;
class Oracle {
  static StringBuilder out = new StringBuilder();
  static Locale locale;
  static void put(String key, Object... values) {
    out.append(locale).append('\t').append(key);
    for (Object value : values) out.append('\t').append(value);
    out.append('\n');
  }
  static void names(String key, String letter, int count, java.util.function.IntFunction<LocalDate> date) {
    for (int width = 3; width <= 5; width++) {
      var format = DateTimeFormatter.ofPattern(letter.repeat(width), locale);
      put(key + width, java.util.stream.IntStream.range(0, count).mapToObj(date).map(format::format).toArray());
    }
  }
  public static void main(String[] a) {
    var zoneNamed = List.of("de fr it es nl pt ca sv da nb no fi pl cs sk sl hu ro el ru uk tr ja zh".split(" "));
    var groups = new TreeMap<String, String>();
    var zones = new ArrayList<>(List.of("UTC Europe/Paris Europe/London Europe/Lisbon Europe/Athens America/New_York America/Chicago America/Denver America/Los_Angeles America/Sao_Paulo America/Halifax GMT".split(" ")));
    var common = List.copyOf(zones);
    zones.addAll(new TreeSet<>(ZoneId.getAvailableZoneIds()));
    locale = Locale.ENGLISH;
    for (String id : zones) {
      String group = groups.computeIfAbsent(Arrays.toString(zoneNames(id)), key -> id);
      out.append("zone\t" + id + "\t" + group + "\n");
    }
    for (Locale each : Locale.getAvailableLocales()) {
      locale = each;
      String language = each.getLanguage();
      if (!each.toString().matches("(|[a-z]{2}|gsw)(_[A-Z]{2})?")) continue;
      var s = new DecimalFormatSymbols(each);
      put("symbols", s.getDecimalSeparator(), s.getGroupingSeparator(), s.getMinusSign(), s.getPercent(), s.getZeroDigit(), s.getExponentSeparator(), s.getNaN(), s.getMonetaryDecimalSeparator(), s.getMonetaryGroupingSeparator());
      put("currency", s.getInternationalCurrencySymbol(), s.getCurrencySymbol());
      put("currencySymbols", java.util.stream.Stream.of("EUR", "USD", "GBP", "JPY", "CHF").map(code -> code + Currency.getInstance(code).getSymbol(each)).toArray());
      put("numberPatterns", java.util.stream.Stream.of(NumberFormat.getInstance(each), NumberFormat.getPercentInstance(each), NumberFormat.getCurrencyInstance(each)).map(f -> ((DecimalFormat) f).toPattern()).toArray());
      names("M", "M", 12, i -> LocalDate.of(2024, i + 1, 1));
      names("L", "L", 12, i -> LocalDate.of(2024, i + 1, 1));
      names("E", "E", 7, i -> LocalDate.of(2024, 1, i + 1));
      names("Q", "Q", 4, i -> LocalDate.of(2024, 3 * i + 1, 1));
      names("G", "G", 2, i -> LocalDate.of(i, 1, 1));
      put("gmt", DateTimeFormatter.ofPattern("O", each).format(ZoneOffset.UTC));
      put("eras", (Object[]) new DateFormatSymbols(each).getEras());
      put("halfDays", (Object[]) Arrays.copyOf(new DateFormatSymbols(each).getAmPmStrings(), 2));
      put("week", WeekFields.of(each).getFirstDayOfWeek().getValue(), WeekFields.of(each).getMinimalDaysInFirstWeek());
      Object[] dates = new Object[4], times = new Object[4], joins = new Object[4];
      for (int style = 0; style < 4; style++) {
        String date = ((SimpleDateFormat) DateFormat.getDateInstance(style, each)).toPattern();
        String time = ((SimpleDateFormat) DateFormat.getTimeInstance(style, each)).toPattern();
        dates[style] = date; times[style] = time;
        joins[style] = ((SimpleDateFormat) DateFormat.getDateTimeInstance(style, style, each)).toPattern().replace(date, "{1}").replace(time, "{0}");
      }
      put("dates", dates); put("times", times); put("dateTimes", joins);
      if (each.toString().equals("en")) for (String id : groups.values()) put(id, zoneNames(id));
      else if (language.equals("en") || zoneNamed.contains(language)) for (String id : common) put(id, zoneNames(id));
    }
    System.out.print(out);
  }
  static Object[] zoneNames(String id) {
    var zone = TimeZone.getTimeZone(id);
    return new Object[] {zone.getDisplayName(false, 0, locale), zone.getDisplayName(true, 0, locale), zone.getDisplayName(false, 1, locale), zone.getDisplayName(true, 1, locale)};
  }
}`;

const full: Record<string, Record<string, string>> = {};
for (const line of runJava(PROGRAM).split("\n").filter(Boolean).sort()) {
  const [locale, key, ...values] = line.split("\t");
  (full[locale] ??= {})[key] = values.join("|");
}
const { zone: zones, ...locales } = full;
// Each locale keeps only what differs from its language, and each language what differs from English.
const rows = Object.entries(locales).map(([name, entries]) => {
  const parent = name === "en" ? {} : locales[name.includes("_") ? name.split("_")[0] : "en"];
  const own = Object.entries(entries).filter(([key, value]) => parent?.[key] !== value);
  return `${JSON.stringify(name)}:${JSON.stringify(Object.fromEntries(own))}`;
});
const source = `Unicode CLDR (Unicode License), as printed by ${javaVersion()}`;
writeFileSync(
  new URL("../../data/java-locales.json", import.meta.url),
  `{"source":${JSON.stringify(source)},\n"zones":${JSON.stringify(zones)},\n"locales":{\n${rows.join(",\n")}\n}}\n`,
);
