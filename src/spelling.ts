/** The fewest letters to add, drop, change or swap with a neighbour. */
function editsBetween(from: string, to: string): number {
  const rows = [Array.from({ length: to.length + 1 }, (_, column) => column)];
  for (let row = 1; row <= from.length; row++) {
    const [above, own] = [rows[row - 1]!, [row]];
    for (let column = 1; column <= to.length; column++) {
      const isSwap = from[row - 1] === to[column - 2] && from[row - 2] === to[column - 1];
      own[column] = Math.min(
        above[column]! + 1,
        own[column - 1]! + 1,
        above[column - 1]! + Number(from[row - 1] !== to[column - 1]),
        isSwap ? rows[row - 2]![column - 2]! + 1 : Infinity,
      );
    }
    rows.push(own);
  }
  return rows[from.length]![to.length]!;
}

/** Undefined unless one name is nearer than all others, and near enough for a slip of the hand. */
export function likelyMeant(given: string, known: Iterable<string>): string | undefined {
  const mostEdits = given.length < 4 ? 0 : given.length < 12 ? 1 : 2;
  const [first, second] = [...known]
    .filter((name) => Math.abs(name.length - given.length) <= mostEdits)
    .map((name) => ({ name, edits: editsBetween(given.toLowerCase(), name.toLowerCase()) }))
    .sort((a, b) => a.edits - b.edits);
  return first && first.edits <= mostEdits && first.edits !== second?.edits ? first.name : undefined;
}

/** The fix for an unknown name, after the known one that was likely meant. */
export function withSpellingHint(given: string, known: Iterable<string>, fix: string): string {
  const meant = likelyMeant(given, known);
  if (meant === undefined) return fix;
  return `Perhaps ${JSON.stringify(meant)} is meant. If not, ${fix.charAt(0).toLowerCase()}${fix.slice(1)}`;
}
