import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { isInstalled, showChecks, type Check } from "../measure.js";
import type { Stage } from "./contenders.js";
import { startTileServer, type TileServer } from "./tile-server.js";

export type StagedPart = (stage: Stage, server: TileServer) => Promise<Check[]>;

let server: Promise<TileServer> | undefined;

/** Gives a part the tile server and a folder. What it returns says whether the part met its targets. */
export function staged(run: StagedPart): () => Promise<boolean> {
  return async () => {
    if (!isInstalled("time") || !isInstalled("pdftocairo", "-v"))
      return showChecks([[false, "this part needs: apt-get install time poppler-utils"]]);
    const tiles = await (server ??= startTileServer());
    const folder = mkdtempSync(join(tmpdir(), "truescale-bench-"));
    try {
      return showChecks(await run({ folder, tileUrl: tiles.url }, tiles));
    } finally {
      rmSync(folder, { recursive: true, force: true });
    }
  };
}
