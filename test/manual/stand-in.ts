// One loopback server in the place of all those that the examples name below example.org.
import { solidPng } from "../support/pictures.js";
import { mapServer } from "../support/servers.js";

export const TILE_COLOR = [200, 120, 40];
/** Names that are never fetched: XML namespaces, and the addresses of a service that an example starts. */
const OTHER_HOSTS = ["www.opengis.net", "127.0.0.1", "localhost"];

/** Level 10 of the standard Web Mercator set. */
const wmtsCapabilities = (origin: string) => `
  <Capabilities xmlns="http://www.opengis.net/wmts/1.0" xmlns:ows="http://www.opengis.net/ows/1.1"><Contents>
    <Layer>
      <ows:Identifier>roads</ows:Identifier>
      <Style isDefault="true"><ows:Identifier>day</ows:Identifier></Style>
      <Format>image/png</Format>
      <TileMatrixSetLink><TileMatrixSet>web</TileMatrixSet></TileMatrixSetLink>
      <ResourceURL format="image/png" resourceType="tile" template="${origin}/{TileMatrix}/{TileCol}/{TileRow}.png"/>
    </Layer>
    <TileMatrixSet>
      <ows:Identifier>web</ows:Identifier><ows:SupportedCRS>urn:ogc:def:crs:EPSG::3857</ows:SupportedCRS>
      <TileMatrix>
        <ows:Identifier>10</ows:Identifier><ScaleDenominator>545978.7734655447</ScaleDenominator>
        <TopLeftCorner>-20037508.3428 20037508.3428</TopLeftCorner>
        <TileWidth>256</TileWidth><TileHeight>256</TileHeight>
        <MatrixWidth>1024</MatrixWidth><MatrixHeight>1024</MatrixHeight>
      </TileMatrix>
    </TileMatrixSet>
  </Contents></Capabilities>`;

/** It also answers as a proxy. With `wantsLogin`, it refuses whoever brings none. */
export async function startStandIn({ wantsLogin = false } = {}) {
  const server = await mapServer(({ searchParams }, response) => {
    if (wantsLogin && !response.req.headers.authorization)
      return void response.writeHead(401, { "WWW-Authenticate": 'Basic realm="maps"' }).end();
    if (searchParams.get("REQUEST") === "GetCapabilities") return wmtsCapabilities(server.url);
    const [width, height] = ["WIDTH", "HEIGHT"].map((name) => Number(searchParams.get(name) ?? 256));
    return solidPng(width, height, TILE_COLOR);
  });

  /** `https://maps.example.org/wms` becomes this server's `/maps/wms`, in a regular expression too. */
  function pointedHere(text: string) {
    const local = text
      .replace(/https?:\/\/(\w+)\\?\.example\\?\.org/g, `${server.url}/$1`)
      .replace(/(?<=host: )proxy\.example\.org(\s+port: )\d+/g, `127.0.0.1$1${new URL(server.url).port}`)
      .replace(/(?<=host: )(maps\.|mail\.)?example\.org/g, "127.0.0.1");
    for (const [, host] of local.matchAll(/\b(?:https?|rediss?|postgresql):\/\/(?:[^\s/@]*@)?([\w.-]+)/g))
      if (!OTHER_HOSTS.includes(host))
        throw new Error(`${host} has no stand-in. Use a name below example.org`);
    return local;
  }
  return { ...server, pointedHere };
}
