/** Adobe Illustrator names its namespaces by entities. One of those is short, and holds no markup or other entity. */
const NAMESPACE_ENTITY = /<!ENTITY\s+ns_\w+\s+"http:\/\/[\w./-]{1,80}"\s*>/g;

/** resvg reads no external entity, but would expand the document's own, to thousands of times its size. */
export function refuseEntities(svg: string): void {
  if (svg.replace(NAMESPACE_ENTITY, "").includes("<!ENTITY"))
    throw new Error("it declares XML entities, which are refused");
}
