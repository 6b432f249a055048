// Pattern and Matcher, and the splitting and replacing that String shares with them.
import { quote } from "../../quoting.js";
import { Kind, type JavaClasses } from "./kinds.js";
import { regexOf, Search, type Regex } from "./regex-search.js";
import {
  asString,
  checkItemCount,
  checkTextLength,
  int,
  JavaFault,
  numberIn,
  type JavaValue,
} from "./values.js";

export const matches = (regex: Regex, text: string): boolean => new Search(regex, text).matchAt(0, true);

export function split(regex: Regex, text: string, limit = 0): string[] {
  const search = new Search(regex, text);
  const pieces: string[] = [];
  let position = 0;
  while ((limit <= 0 || pieces.length < limit - 1) && search.find()) {
    const [start, end] = search.span();
    if (end > 0) checkItemCount(pieces.push(text.slice(position, start)));
    position = end;
  }
  if (pieces.length === 0) return [text];
  pieces.push(text.slice(position));
  while (limit === 0 && pieces.at(-1) === "") pieces.pop();
  return pieces;
}

export function replace(regex: Regex, text: string, replacement: string, isEvery: boolean): string {
  const search = new Search(regex, text);
  let result = "";
  let position = 0;
  for (let count = 0; (isEvery || count === 0) && search.find(); count++) {
    result += text.slice(position, search.span()[0]) + expanded(replacement, search);
    checkTextLength(result.length);
    position = search.span()[1];
  }
  return result + text.slice(position);
}

function expanded(replacement: string, search: Search): string {
  let length = 0;
  return replacement.replace(
    /\\(.)|\$(\d\d?)|\$\{(\w+)\}|[$\\]/gs,
    (_, escaped?: string, digits?: string, name?: string) => {
      if (escaped) return escaped;
      if (!digits && !name)
        throw new JavaFault(`the replacement ${quote(replacement)} has a $ or a \\ that stands for nothing`);
      // $12 is group 1 and a 2, unless there are twelve groups.
      const number = Number(digits) > search.regex.groupCount ? digits![0]! : (digits ?? "");
      const text = (search.group(name ?? Number(number)) ?? "") + (digits?.slice(number.length) ?? "");
      checkTextLength((length += text.length));
      return text;
    },
  );
}

const groupNamed = (group: JavaValue = int(0)): string | number =>
  typeof group === "string" ? group : numberIn(group);

const MATCHER = new Kind<Search>(["Matcher"], {
  methods: {
    matches: (search) => search.matchAt(0, true),
    lookingAt: (search) => search.matchAt(0, false),
    find: (search) => search.find(),
    group: (search, group) => search.group(groupNamed(group)),
    start: (search, group) => search.span(groupNamed(group))[0],
    end: (search, group) => search.span(groupNamed(group))[1],
    groupCount: ({ regex }) => regex.groupCount,
    replaceAll: ({ regex, text }, by) => replace(regex, text, asString(by), true),
    replaceFirst: ({ regex, text }, by) => replace(regex, text, asString(by), false),
  },
});

const PATTERN = new Kind<Regex>(["Pattern"], {
  text: ({ source }) => source,
  methods: {
    pattern: ({ source }) => source,
    matcher: (regex, text) => MATCHER.create(new Search(regex, asString(text))),
    split: (regex, text, limit = int(0)) => split(regex, asString(text), numberIn(limit)),
  },
});

const FLAG_BITS = { i: 2, x: 4, m: 8, s: 32, u: 64, U: 256 };

export const REGEX_CLASSES: JavaClasses = {
  "java.util.regex.Pattern": {
    CASE_INSENSITIVE: FLAG_BITS.i,
    COMMENTS: FLAG_BITS.x,
    MULTILINE: FLAG_BITS.m,
    DOTALL: FLAG_BITS.s,
    UNICODE_CASE: FLAG_BITS.u,
    UNICODE_CHARACTER_CLASS: FLAG_BITS.U,
    compile: (source, bits = int(0)) =>
      PATTERN.create(
        regexOf(
          asString(source),
          Object.entries(FLAG_BITS)
            .map(([flag, bit]) => (numberIn(bits) & bit ? flag : ""))
            .join(""),
        ),
      ),
    matches: (source, text) => matches(regexOf(asString(source)), asString(text)),
    quote: (text: JavaValue) => `\\Q${asString(text).replaceAll("\\E", "\\E\\\\E\\Q")}\\E`,
  },
  "java.util.regex.Matcher": { quoteReplacement: (text) => asString(text).replace(/[$\\]/g, "\\$&") },
};
