// The schema of each layer type, for what describes or checks layers without drawing them.
import type { z } from "zod";
import { gridSchema } from "../grid/grid-options.js";
import { geoTiffSchema } from "./geotiff.js";
import { imageSchema } from "./image.js";
import { osmSchema } from "./osm.js";
import { kaMapCacheSchema, kaMapSchema, tileCacheSchema, tmsSchema } from "./tile-caches.js";
import { geoJsonSchema, gmlSchema } from "./vector-layer.js";
import { wmsSchema } from "./wms-request.js";
import { tiledWmsSchema } from "./wms.js";
import { wishesSchema } from "./wmts-choices.js";
import { wmtsSchema } from "./wmts-request.js";

export const LAYER_SCHEMAS: ReadonlyMap<string, z.ZodObject> = new Map(
  Object.entries({
    geojson: geoJsonSchema,
    geotiff: geoTiffSchema,
    gml: gmlSchema,
    grid: gridSchema,
    image: imageSchema,
    kamap: kaMapSchema,
    kamapcache: kaMapCacheSchema,
    osm: osmSchema,
    tilecache: tileCacheSchema,
    tiledwms: tiledWmsSchema,
    tms: tmsSchema,
    vector: geoJsonSchema,
    wms: wmsSchema,
    // With its matrices, or with the capabilities that list them.
    wmts: wishesSchema.extend({ matrices: wmtsSchema.shape.matrices.optional() }),
  }),
);
