import type { JsonObject } from "../../json.js";

export type Parameter = readonly [name: string, value: string];

/** customParams and the like. A list repeats its key. */
export function parametersOf(...objects: JsonObject[]): Parameter[] {
  return objects
    .flatMap(Object.entries<unknown>)
    .flatMap(([name, value]) =>
      [value].flat().map((item): Parameter => [name, typeof item === "string" ? item : JSON.stringify(item)]),
    );
}

export function splitUrl(url: string): { path: string; parameters: Parameter[] } {
  const [, path = "", query = ""] = /^([^?#]*)\??([^#]*)/.exec(url) ?? [];
  return { path, parameters: [...new URLSearchParams(query)] };
}

export function findParameter(parameters: readonly Parameter[], name: string): string | undefined {
  return parameters.find(([key]) => key.toUpperCase() === name.toUpperCase())?.[1];
}

/** Later groups replace parameters of earlier ones, in any letter case, and identical pairs collapse. */
export function mergeParameters(...groups: (readonly Parameter[])[]): Parameter[] {
  const merged = groups.reduce(
    (earlier, later) => [...earlier.filter(([name]) => findParameter(later, name) === undefined), ...later],
    [],
  );
  return [...new Map(merged.map((parameter) => [JSON.stringify(parameter), parameter])).values()];
}

/** Commas, colons and slashes stay as they are: OGC requests use them as separators, and some servers insist. */
export function formatQuery(parameters: readonly Parameter[]): string {
  const query = new URLSearchParams(parameters as [string, string][]).toString();
  return query.replace(/%2C|%3A|%2F/g, decodeURIComponent).replaceAll("+", "%20");
}

export function withParameters(url: string, ...groups: (readonly Parameter[])[]): string {
  if (groups.flat().length === 0) return url;
  const { path, parameters } = splitUrl(url);
  return `${path}?${formatQuery(mergeParameters(parameters, ...groups))}`;
}
