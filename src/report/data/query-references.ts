/** `$P{name}`, `$P!{name}` and `$X{FUNCTION, column, name, …}`, with their letters and what is in the braces. */
export const QUERY_REFERENCE = /\$(P!|P|X)\{([^}]*)\}/g;

/** The first separator in a clause is the one that counts. */
export function clauseTokens(clause: string): string[] {
  return clause.split(/[,;|]/.exec(clause)?.[0] ?? ",").map((token) => token.trim());
}

export function parametersNamedIn(query: string): string[] {
  return [...query.matchAll(QUERY_REFERENCE)].flatMap(([, kind, inside = ""]) =>
    kind === "X" ? clauseTokens(inside).slice(2) : [inside.trim()],
  );
}
