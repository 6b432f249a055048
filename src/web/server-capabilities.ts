import { capabilitiesAddress, type Service } from "./layer-address.js";

const PATIENCE_MS = 15_000;

/** Rejects if the map server does not let other sites' pages read them. */
export async function fetchCapabilities(service: Service, address: string): Promise<Document> {
  const response = await fetch(capabilitiesAddress(service, address), {
    credentials: "omit",
    signal: AbortSignal.timeout(PATIENCE_MS),
  });
  if (!response.ok) throw new Error(`status ${response.status}`);
  return new DOMParser().parseFromString(await response.text(), "application/xml");
}

export function layerNamesIn(capabilities: Document): string[] {
  return [...capabilities.querySelectorAll("Layer")].flatMap(
    (layer) => layer.querySelector(":scope > Name, :scope > Identifier")?.textContent.trim() || [],
  );
}
