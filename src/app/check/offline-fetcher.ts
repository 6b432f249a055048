import { Fetcher } from "../../fetch/fetcher.js";
import { isHttpUrl, type PartialFile, type Resource, type ResourceRequest } from "../../fetch/resource.js";
import { sourceError, type Provenance } from "../../print-error.js";

/** Marks the faults and warnings that come only of being offline. */
export const NOT_FETCHED = "a check asks no server";

/** Reads the app's files and data: URLs, and refuses the rest. */
export class OfflineFetcher extends Fetcher {
  /** The hosts that a print would have asked. */
  readonly hosts = new Set<string>();

  /** Rules are about servers, and some look up names. */
  override addRules(): void {}

  override snapshot(): Fetcher {
    return this;
  }

  override async fetch(request: ResourceRequest, from: Provenance): Promise<Resource> {
    this.#refuseServer(request.url, from);
    return super.fetch(request, from);
  }

  override async open(url: string, from: Provenance): Promise<PartialFile> {
    this.#refuseServer(url, from);
    return super.open(url, from);
  }

  #refuseServer(url: string, { place }: Provenance): void {
    if (!isHttpUrl(url)) return;
    if (URL.canParse(url)) this.hosts.add(new URL(url).host);
    throw sourceError(place, NOT_FETCHED, "Print to try it");
  }
}
