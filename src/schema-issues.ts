// What a schema finds wrong with a value, in words for the person who wrote it.
import type { z } from "zod";
import { quote, quoteAll } from "./quoting.js";
import { withSpellingHint } from "./spelling.js";

const TYPE_WORDS: Readonly<Record<string, string>> = {
  string: "text",
  number: "a number",
  int: "a whole number",
  boolean: "true or false",
  array: "a list",
  object: "an object",
  record: "an object",
};

/** An issue of type then has a message only if its schema gives advice of its own. */
export const leaveTypeAdviceEmpty: z.core.$ZodErrorMap = ({ code }) =>
  code === "invalid_type" ? "" : undefined;

export function explain(issue: z.core.$ZodIssue): [problem: string, fix: string] {
  const given = quote(issue.input);
  const isMissing = issue.input === undefined;
  switch (issue.code) {
    case "invalid_type": {
      const wanted = TYPE_WORDS[issue.expected] ?? "a value";
      return [isMissing ? "this is missing" : `${given} is not ${wanted}`, issue.message || `Give ${wanted}`];
    }
    case "invalid_value": {
      const choices = issue.values.map(String);
      const fix = `Use one of ${quoteAll(choices)}`;
      if (isMissing) return ["this is missing", fix];
      return [
        `${given} is not a choice here`,
        typeof issue.input === "string" ? withSpellingHint(issue.input, choices, fix) : fix,
      ];
    }
    case "too_small":
    case "too_big": {
      const isSmall = issue.code === "too_small";
      const limit = String(isSmall ? issue.minimum : issue.maximum);
      const relation = issue.exact
        ? "exactly"
        : issue.inclusive
          ? isSmall
            ? "at least"
            : "at most"
          : isSmall
            ? "more than"
            : "less than";
      const unit = issue.origin === "array" ? " values" : issue.origin === "string" ? " characters" : "";
      const fault = unit ? (isSmall ? "short" : "long") : isSmall ? "small" : "large";
      return [`${given} is too ${fault}`, `Give ${relation} ${limit}${unit}`];
    }
    default:
      // Our own checks put their advice in the message.
      return [`${given} cannot be used`, issue.message];
  }
}
