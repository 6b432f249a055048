import { requestReading } from "../../src/app/request.js";
import { findCrs } from "../../src/geodesy/crs.js";
import { Fetcher } from "../../src/fetch/fetcher.js";
import { below } from "../../src/schema-reading.js";
import { Warnings } from "../../src/warnings.js";

/** What a reader of features needs, for a map in that system. */
export function dataContext(projection = "EPSG:3857", longitudeFirst = false) {
  return {
    crs: findCrs(projection, { origin: "request", place: "projection" }),
    findCrs,
    reading: below(requestReading(false), "data"),
    longitudeFirst,
    fetcher: new Fetcher(".", new AbortController().signal),
    warnings: new Warnings(),
  };
}
