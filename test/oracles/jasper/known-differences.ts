// The recorded cases whose pages are not those of JasperReports, each with what differs.
const inBothDialects = (...names: string[]) => names.flatMap((name) => [name, `${name}.6`]);
const because = (reason: string, names: string[]) => names.map((name) => [name, reason] as const);

/** Every element agrees in these, and only their order does not. */
export const PAINTED_IN_ANOTHER_ORDER = inBothDialects(
  "table-column-groups",
  "table-nested-column-groups",
  "table-group-cell-grows",
  "table-spanning-cell-grows",
  "table-spanning-cell-grows-more",
);

export const KNOWN_DIFFERENCES = new Map<string, string>([
  ...because(
    "a header cell that spans rows is painted after the cells above its last row",
    PAINTED_IN_ANOTHER_ORDER,
  ),
  ...because("release 7 loses every page after a late part that is not printed", ["app-contents-2"]),
  ...because(
    "JasperReports leaves an empty box where not even the first line of a text fits",
    inBothDialects("app-icons-4"),
  ),
  ...because("JasperReports drops an element that is stretched past the end of its band", [
    "random-44",
    "random-55",
    "random-63",
  ]),
  ...because("release 6 leaves off the bottom border of a footer cell whose text is cut", [
    "table-column-footer-grows.6",
  ]),
  ...because("a band that ends in a continued frame with removeLineWhenBlank is 4 pt shorter", [
    "random-122",
  ]),
]);
