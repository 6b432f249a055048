// Serves the streets as XYZ tiles and the overlays as WMTS, on loopback.
import { once } from "node:events";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { mapTile, TILE_SIDE_PX, type TileSet } from "./map-tiles.js";
import { OVERLAY_GRID } from "./scene.js";

export interface TileServer {
  readonly url: string;
  latencyMs: number;
  requestCount: number;
}

/** The pictures repeat after this many columns and rows, which is more than an atlas of 100 sheets spans. */
const PERIOD = 160;

export async function startTileServer(): Promise<TileServer> {
  const tiles = new Map<string, Promise<Buffer>>();
  const server = createServer(({ url = "" }, response) => {
    const [, set, column, row] = /^\/(streets|zones|glass)\/\d+\/(\d+)\/(\d+)\.png$/.exec(url) ?? [];
    if (!set)
      return void response.writeHead(200, { "Content-Type": "text/xml" }).end(capabilities(state.url));
    state.requestCount++;
    const place = [set as TileSet, Number(column) % PERIOD, Number(row) % PERIOD] as const;
    if (!tiles.has(place.join())) tiles.set(place.join(), mapTile(...place));
    void tiles.get(place.join())!.then(async (png) => {
      if (state.latencyMs > 0) await new Promise((resolve) => setTimeout(resolve, state.latencyMs));
      const repeat = [column, row].map((index) => Math.floor(Number(index) / PERIOD)).join();
      // Bytes after its end make each repeat a file of its own, so that none is spared as a twin.
      const headers = { "Content-Type": "image/png", "Content-Length": png.length + repeat.length };
      response.writeHead(200, headers).cork();
      response.write(png);
      response.end(repeat);
    });
  });
  server.keepAliveTimeout = 60_000;
  // It serves for as long as the benchmark has other things to wait for.
  server.unref().on("connection", (socket) => socket.unref());
  await once(server.listen(0, "127.0.0.1"), "listening");
  const state: TileServer = {
    url: `http://127.0.0.1:${(server.address() as AddressInfo).port}`,
    latencyMs: 0,
    requestCount: 0,
  };
  return state;
}

function capabilities(url: string): string {
  const { crs, topLeft, scaleDenominator, tilesASide } = OVERLAY_GRID;
  const layer = (name: string): string => `<Layer><ows:Identifier>${name}</ows:Identifier>
    <ows:WGS84BoundingBox><ows:LowerCorner>6.8 46.6</ows:LowerCorner><ows:UpperCorner>8.1 47.4</ows:UpperCorner></ows:WGS84BoundingBox>
    <Style isDefault="true"><ows:Identifier>default</ows:Identifier></Style><Format>image/png</Format>
    <TileMatrixSetLink><TileMatrixSet>utm</TileMatrixSet></TileMatrixSetLink>
    <ResourceURL format="image/png" resourceType="tile" template="${url}/${name}/{TileMatrix}/{TileCol}/{TileRow}.png"/></Layer>`;
  return `<Capabilities xmlns="http://www.opengis.net/wmts/1.0" xmlns:ows="http://www.opengis.net/ows/1.1" version="1.0.0">
    <Contents>${layer("zones")}${layer("glass")}<TileMatrixSet><ows:Identifier>utm</ows:Identifier>
    <ows:SupportedCRS>${crs}</ows:SupportedCRS><TileMatrix><ows:Identifier>0</ows:Identifier>
    <ScaleDenominator>${scaleDenominator}</ScaleDenominator><TopLeftCorner>${topLeft.join(" ")}</TopLeftCorner>
    <TileWidth>${TILE_SIDE_PX}</TileWidth><TileHeight>${TILE_SIDE_PX}</TileHeight>
    <MatrixWidth>${tilesASide}</MatrixWidth><MatrixHeight>${tilesASide}</MatrixHeight>
    </TileMatrix></TileMatrixSet></Contents></Capabilities>`;
}
