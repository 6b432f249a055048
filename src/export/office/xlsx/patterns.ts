// Java's number and date patterns as a spreadsheet's format codes. Each gives undefined where there is no such code.

/** Whole quotations, and single characters. */
const NUMBER_TOKENS = /'(?:[^']|'')*'|./gsu;
const DATE_TOKENS = /'(?:[^']|'')*'|([a-zA-Z])\1*|./gsu;
const DIGITS = /^([#0,]*)(?:\.([#0]*))?(?:E(0+))?$/;

const unquoted = (token: string): string =>
  token === "''" ? "'" : token.replace(/^'(.*)'$/s, "$1").replaceAll("''", "'");
const literal = (text: string): string =>
  text
    .split('"')
    .map((part) => part && `"${part}"`)
    .join('\\"');

/** The code depends on the value, since a spreadsheet shows 5 as "5." under "0.##" where Java shows "5". */
export function numberFormat(pattern: string, value: number): string | undefined {
  const sections: { prefix: string[]; digits: string; suffix: string[] }[] = [
    { prefix: [], digits: "", suffix: [] },
  ];
  for (const token of pattern.match(NUMBER_TOKENS) ?? []) {
    const section = sections.at(-1)!;
    const isDigit =
      "#0,.".includes(token) || (token === "E" && section.digits !== "" && section.suffix.length === 0);
    if (token === ";") sections.push({ prefix: [], digits: "", suffix: [] });
    else if (token === "¤" || token === "‰") return undefined;
    else if (isDigit) section.digits += token;
    else (section.digits ? section.suffix : section.prefix).push(token);
  }
  const [positive, negative] = sections;
  const [isValid, whole = "", decimals = "", exponent] = DIGITS.exec(positive!.digits) ?? [];
  if (!isValid) return undefined;

  const shown = [...positive!.prefix, ...positive!.suffix].includes("%") ? value * 100 : value;
  const hasDecimals =
    decimals.includes("0") ||
    exponent !== undefined ||
    !Number.isInteger(Number(shown.toFixed(Math.min(decimals.length, 20))));
  // Java shows a zero before the point unless the pattern demands digits after it.
  const zeros = whole.replace(/[#,]/g, "") || (decimals.includes("0") ? "" : "0");
  const integer = whole.includes(",") ? zeros.padStart(4, "#").replace(/.{3}$/, ",$&") : zeros || "#";
  const digits = `${integer}${hasDecimals && decimals ? `.${decimals}` : ""}${exponent ? `E+${exponent}` : ""}`;
  const affix = (tokens: string[]): string =>
    tokens
      .map((token) => (token === "%" ? token : literal(unquoted(token))))
      .join("")
      .replace(/(?<!\\)""/g, "");
  // Of the negative section, Java reads only the prefix and the suffix.
  return (negative?.digits ? [positive!, negative] : [positive!])
    .map(({ prefix, suffix }) => affix(prefix) + digits + affix(suffix))
    .join(";");
}

export function dateFormat(pattern: string): string | undefined {
  const tokens = pattern.match(DATE_TOKENS) ?? [];
  const has = (letter: string): boolean => tokens.some((token) => token.startsWith(letter));
  // A spreadsheet's clock has 12 hours just when it shows AM or PM, and it knows minutes only by their neighbours.
  if (has("a") ? has("H") : has("h")) return undefined;
  if (has("m") && !has("H") && !has("h") && !has("s")) return undefined;
  let code = "";
  for (const token of tokens) {
    const part = /^[a-zA-Z]/.test(token) ? dateField(token) : literal(unquoted(token));
    if (part === undefined) return undefined;
    if (token.startsWith("S")) {
      if (!code.endsWith('s"."')) return undefined;
      code = `${code.slice(0, -3)}.`;
    }
    code += part;
  }
  return code.replace(/(?<!\\)""/g, "");
}

function dateField(field: string): string | undefined {
  const { length } = field;
  switch (field[0]) {
    case "y":
      return length === 2 ? "yy" : "yyyy";
    case "M":
    case "L":
      return "m".repeat(Math.min(length, 4));
    case "E":
      return length < 4 ? "ddd" : "dddd";
    case "d":
    case "H":
    case "h":
    case "m":
    case "s":
      return field.slice(0, 2).toLowerCase();
    case "S":
      return length === 3 ? "000" : undefined;
    case "a":
      return "AM/PM";
    default:
      return undefined;
  }
}
