import type { Warnings } from "../../warnings.js";

/** What a server says of its answer. A count that it does not give is NaN. */
export interface AnswerExtent {
  readonly sentCount: number;
  readonly matchedCount: number;
  readonly hasMore: boolean;
}

/** Feature servers cut a long answer short, and say so only beside the features. */
export function warnIfPartial(
  { sentCount, matchedCount, hasMore }: AnswerExtent,
  place: string,
  warnings: Warnings,
): void {
  const isCounted = sentCount < matchedCount;
  if (!hasMore && !isCounted) return;
  const share = isCounted ? `${sentCount} of ${matchedCount}` : "some of its";
  warnings.add(place, `the server sent only ${share} features. Narrow the request, or raise its count`);
}
