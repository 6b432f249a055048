// From an address that a user gives to a layer of a request.
import type { JsonObject } from "../json-values.js";
import { requestError } from "../print-error.js";

export type Service = "XYZ" | "WMS" | "WMTS";

/** A pasted GetMap or GetCapabilities address has these, and each request makes its own. */
const OPERATION_PARAMETER =
  /^(service|request|version|layers?|styles?|format|transparent|bbox|[cs]rs|width|height|tile(matrix(set)?|row|col))=/i;

export function isWebAddress(address: string): boolean {
  return /^https?:\/\/[^/\s]/i.test(address);
}

export function parameterOf(address: string, name: RegExp): string | undefined {
  return [...new URLSearchParams(address.split("?")[1])].find(([key]) => name.test(key))?.[1];
}

export function guessService(address: string): Service | undefined {
  if (/\{z\}/i.test(address)) return "XYZ";
  const hint = parameterOf(address, /^service$/i) ?? address;
  return /wmts/i.test(hint) ? "WMTS" : /wms|\bows\b|mapserv/i.test(hint) ? "WMS" : undefined;
}

function withoutOperation(address: string): string {
  const [path = "", ...rest] = address.split("?");
  const kept = rest
    .join("?")
    .split("&")
    .filter((pair) => pair && !OPERATION_PARAMETER.test(pair));
  return kept.length > 0 ? `${path}?${kept.join("&")}` : path;
}

export function withQuery(address: string, query: Record<string, string>): string {
  const text = new URLSearchParams(query).toString();
  return text ? `${address}${address.includes("?") ? "&" : "?"}${text}` : address;
}

export function capabilitiesAddress(service: Service, address: string): string {
  if (/\.xml(\?|$)/i.test(address)) return address;
  return withQuery(withoutOperation(address), { SERVICE: service, REQUEST: "GetCapabilities" });
}

export function layerAt(service: Service, address: string, name: string): JsonObject {
  if (!isWebAddress(address))
    throw requestError("address", "this is not a web address", "Start it with https:// or http://");
  if (service === "XYZ") {
    // Subdomains only spread the load, so the first does for all.
    const baseURL = address.replace(/\{s\}/g, "a").replace(/\{(\w)-\w\}/g, "$1");
    return { type: "osm", name: new URL(baseURL).hostname, baseURL };
  }
  if (!name)
    throw requestError("layer name", `a ${service} layer needs one`, "Type it, or pick it from the list");
  if (service === "WMTS")
    return { type: "wmts", name, capabilitiesURL: withoutOperation(address), layer: name };
  return {
    type: "wms",
    name,
    baseURL: withoutOperation(address),
    layers: name.split(",").map((part) => part.trim()),
    customParams: { TRANSPARENT: "true" },
  };
}
