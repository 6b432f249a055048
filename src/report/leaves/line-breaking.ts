// Where Java lets a line end. That is older than Unicode's algorithm, and differs from it after "/", "." and ":".

/** What a character does at the edge of a word. */
type Role =
  | "letter"
  | "digit"
  | "ideograph"
  | "space"
  | "ending"
  | "glue"
  | "dash"
  | "opener"
  | "closer"
  | "quote"
  | "separator"
  | "binder"
  | "ignored";

const ROLES: readonly (readonly [Role, RegExp])[] = [
  ["ignored", /[\p{Mn}\p{Me}]|(?!\u00ad)\p{Cf}/u],
  ["ending", /[\t\n\f\u2028\u2029\u0964\u0965]/],
  ["glue", /[\u00a0\u0f0c\u2007\u2011\u202f]/],
  ["space", /[\p{Zs}\p{Cc}]/u],
  ["dash", /[\p{Pd}\u00ad]/u],
  ["quote", /"/],
  ["separator", /[.,]/],
  ["binder", /[$']/],
  [
    "closer",
    /[\p{Pe}\p{Pf}!%:;?¢°‰-‴℃℅℉、。々ぁぃぅぇぉっゃゅょゎゝゞァィゥェォッャュョヮヵヶー-ヾ！，．：；？]/u,
  ],
  ["opener", /[\p{Sc}\p{Ps}\p{Pi}]/u],
  ["ideograph", /[\u4e00-\u9fa5\uac00-\ud7a3\uf900-\ufa6a\u3041-\u3094\u30a1-\u30fa]/],
  ["digit", /[\p{Nd}\p{No}]/u],
];

const rolesByCode: (Role | undefined)[] = new Array<undefined>(0x10000);

function roleOf(code: number): Role {
  return (rolesByCode[code] ??=
    ROLES.find(([, test]) => test.test(String.fromCharCode(code)))?.[0] ?? "letter");
}

/** The parts of a word, in their order. Text can be in several at once, as "-" before it is known what follows. */
const [OPENING, SIGN, LETTERS, NUMBER, FRACTION, CLOSING, DASHES, SPACES, GLUED, ENDED, IDEOGRAPH] = [
  1, 2, 4, 8, 16, 32, 64, 128, 256, 512, 1024,
];
const START = OPENING | SIGN;
const IN_CORE = OPENING | LETTERS | NUMBER | IDEOGRAPH;
const IN_WORD = IN_CORE | CLOSING | DASHES;

/** The parts that the text is in after one more character. None if the character starts another word. */
function partsAfter(parts: number, role: Role): number {
  const from = (sources: number, target: number): number => (parts & sources ? target : 0);
  switch (role) {
    case "ignored":
      return parts;
    case "letter":
      return from(OPENING | LETTERS, LETTERS);
    case "digit":
      return from(OPENING | LETTERS, LETTERS) | from(SIGN | NUMBER | FRACTION, NUMBER);
    case "ideograph":
      return from(OPENING, IDEOGRAPH);
    case "dash":
      return from(IN_CORE | DASHES, DASHES) | from(SIGN, SIGN);
    case "opener":
      return from(OPENING, START) | from(SIGN, SIGN);
    case "binder":
      return from(IN_WORD, START) | from(SIGN, SIGN);
    case "closer":
      return from(IN_CORE | CLOSING, CLOSING);
    case "quote":
      return partsAfter(parts, "opener") | partsAfter(parts, "closer");
    case "separator":
      return partsAfter(parts, "closer") | from(NUMBER, FRACTION);
    case "glue":
      return from(IN_WORD | SPACES, GLUED | START);
    case "space":
      return from(IN_WORD | SPACES, SPACES) | from(GLUED, START);
    case "ending":
      return from(IN_WORD | SPACES, ENDED);
  }
}
/** A word cannot end in these. */
const UNFINISHED = SIGN | FRACTION;

/** The first place after `start` where a line may end, given that one may at `start`. */
export function nextBreak(text: string, start: number, end: number): number {
  let wordEnd = start + 1;
  for (let index = start, parts = START; index < end; index++) {
    parts = partsAfter(parts, roleOf(text.charCodeAt(index)));
    if (parts === 0) break;
    if (parts & ~UNFINISHED) wordEnd = index + 1;
  }
  // Empty brackets stay with the name before them.
  if (wordEnd + 2 <= end && text.startsWith("()", wordEnd)) {
    wordEnd += 2;
    while (wordEnd < end && partsAfter(CLOSING, roleOf(text.charCodeAt(wordEnd))) & CLOSING) wordEnd++;
  }
  return wordEnd;
}

export function isSpace(code: number): boolean {
  return roleOf(code) === "space";
}
