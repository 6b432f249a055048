/** A spreadsheet's name for a column, counted from 0: A to Z, then AA. */
export function columnLetters(index: number): string {
  const last = String.fromCharCode("A".charCodeAt(0) + (index % 26));
  return index < 26 ? last : columnLetters(Math.floor(index / 26) - 1) + last;
}
