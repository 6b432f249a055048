// The command that makes each program print a piece of work.
import { spawnSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { packageFile } from "../../src/package-root.js";
import { DEBIAN_PYTHON, isInstalled } from "../measure.js";
import { TILE_SIDE_PX } from "./map-tiles.js";
import {
  extentAround,
  METRES_PER_PIXEL,
  OVERLAY_GRID,
  PAPERS,
  sizePx,
  STREET_LEVEL,
  WORLD_HALF_WIDTH_M,
  type Work,
} from "./scene.js";

export interface Stage {
  readonly folder: string;
  readonly tileUrl: string;
}

export interface Contender {
  readonly name: string;
  isInstalled(): boolean;
  commandFor(work: Work, output: string, stage: Stage): [string, ...string[]];
}

export const CLI = packageFile("dist/cli/main.js");

function written(folder: string, name: string, content: string): string {
  writeFileSync(join(folder, name), content);
  return join(folder, name);
}

/** Writes an app with the layouts `sheet` and `atlas` into the stage's folder. */
export function writeApp({ paper, dpi }: Work, { folder }: Stage): string {
  const [width, height] = PAPERS[paper];
  const map = `map: !map { width: ${width}, height: ${height}, maxDpi: ${dpi} }`;
  written(
    folder,
    "atlas.jrxml",
    `<jasperReport name="atlas" pageWidth="${width}" pageHeight="${height}" columnWidth="${width}"
        leftMargin="0" rightMargin="0" topMargin="0" bottomMargin="0">
      <field name="mapSubReport"/>
      <detail><band height="${height}"><element kind="subreport" x="0" y="0" width="${width}" height="${height}">
        <expression>$F{mapSubReport}</expression>
      </element></band></detail>
    </jasperReport>`,
  );
  return written(
    folder,
    "config.yaml",
    `templates:
      sheet: !template
        mapExport: true
        attributes: { ${map} }
        processors: [!createMap {}]
      atlas: !template
        reportTemplate: atlas.jrxml
        tableData: jrDataSource
        attributes: { datasource: !datasource { attributes: { ${map} } } }
        processors: [!createDataSource { processors: [!createMap {}] }]`,
  );
}

export function requestFor(work: Work, { tileUrl }: Stage): string {
  const { overlay, dpi, rotationDeg: rotation } = work;
  const streets = { type: "osm", baseURL: `${tileUrl}/streets`, failOnError: true };
  const { crs, topLeft, scaleDenominator, tilesASide } = OVERLAY_GRID;
  const matrix = { identifier: "0", scaleDenominator, topLeftCorner: topLeft };
  const above = {
    type: "wmts",
    baseURL: `${tileUrl}/${overlay}/{TileMatrix}/{TileCol}/{TileRow}.png`,
    layer: overlay,
    matrixSet: "utm",
    matrices: [{ ...matrix, tileSize: [TILE_SIDE_PX, TILE_SIDE_PX], matrixSize: [tilesASide, tilesASide] }],
    projection: crs,
    opacity: overlay === "zones" ? 0.5 : 1,
    failOnError: true,
  };
  const layers = overlay ? [above, streets] : [streets];
  const rows = work.centres.map((centre) => ({
    map: { bbox: extentAround(centre, work), dpi, rotation, layers },
  }));
  return JSON.stringify(
    rows.length > 1
      ? { layout: "atlas", attributes: { datasource: rows } }
      : { layout: "sheet", attributes: rows[0] },
  );
}

export const TRUESCALE: Contender = {
  name: "truescale",
  isInstalled: () => true,
  commandFor(work, output, stage) {
    const spec = written(stage.folder, "request.json", requestFor(work, stage));
    return [
      process.execPath,
      CLI,
      "print",
      "--config",
      writeApp(work, stage),
      "--spec",
      spec,
      "--output",
      output,
    ];
  },
};

export const QGIS: Contender = {
  name: "QGIS",
  isInstalled: () => spawnSync(DEBIAN_PYTHON, ["-c", "import qgis.core"]).status === 0,
  commandFor(work, output, { folder, tileUrl }) {
    const extents = work.centres.map((centre) => extentAround(centre, work));
    const job = { ...work, extents, paperPt: PAPERS[work.paper], tileUrl, level: STREET_LEVEL, folder };
    const description = written(
      folder,
      "qgis.json",
      JSON.stringify({ ...job, overlayCrs: OVERLAY_GRID.crs }),
    );
    return [DEBIAN_PYTHON, packageFile("bench/peers/qgis-sheets.py"), description, output];
  },
};

/** It prints one sheet. gdalwarp cannot turn its output, so a VRT turns the source. */
export const GDAL: Contender = {
  name: "GDAL",
  isInstalled: () => isInstalled("gdalwarp"),
  commandFor(work, output, { folder, tileUrl }) {
    const half = WORLD_HALF_WIDTH_M;
    const tiles = written(
      folder,
      "tiles.xml",
      `<GDAL_WMS>
        <Service name="TMS"><ServerUrl>${tileUrl}/streets/\${z}/\${x}/\${y}.png</ServerUrl></Service>
        <DataWindow>
          <UpperLeftX>${-half}</UpperLeftX><UpperLeftY>${half}</UpperLeftY>
          <LowerRightX>${half}</LowerRightX><LowerRightY>${-half}</LowerRightY>
          <TileLevel>${STREET_LEVEL}</TileLevel><TileCountX>1</TileCountX><TileCountY>1</TileCountY><YOrigin>top</YOrigin>
        </DataWindow>
        <BlockSizeX>${TILE_SIDE_PX}</BlockSizeX><BlockSizeY>${TILE_SIDE_PX}</BlockSizeY>
        <BandsCount>3</BandsCount><MaxConnections>10</MaxConnections>
      </GDAL_WMS>`,
    );
    const [widthPx, heightPx] = sizePx(work);
    const [x, y] = work.centres[0]!;
    const [column, row] = [(x + half) / METRES_PER_PIXEL, (half - y) / METRES_PER_PIXEL];
    const reachPx = Math.ceil(Math.hypot(widthPx, heightPx) / 2 / TILE_SIDE_PX + 1) * TILE_SIDE_PX;
    const [left, top] = [column, row].map((at) => Math.floor(at / TILE_SIDE_PX) * TILE_SIDE_PX - reachPx);
    const [across, down] = [column - left!, row - top!];
    const [cos, sin] = [Math.cos, Math.sin].map((ratio) => ratio((work.rotationDeg * Math.PI) / 180));
    const transform = [down * sin! - across * cos!, cos, -sin!, across * sin! + down * cos!, -sin!, -cos!];
    const size = `xSize="${2 * reachPx}" ySize="${2 * reachPx}"`;
    const band = (number: number): string =>
      `<VRTRasterBand dataType="Byte" band="${number}"><SimpleSource><SourceFilename>${tiles}</SourceFilename><SourceBand>${number}</SourceBand>` +
      `<SrcRect xOff="${left}" yOff="${top}" ${size}/><DstRect xOff="0" yOff="0" ${size}/></SimpleSource></VRTRasterBand>`;
    const turned = written(
      folder,
      "turned.vrt",
      `<VRTDataset rasterXSize="${2 * reachPx}" rasterYSize="${2 * reachPx}"><GeoTransform>${transform.join()}</GeoTransform>${[1, 2, 3].map(band).join("")}</VRTDataset>`,
    );
    const window = `-te ${-widthPx / 2} ${-heightPx / 2} ${widthPx / 2} ${heightPx / 2} -ts ${widthPx} ${heightPx}`;
    // Without XSCALE and YSCALE, GDAL takes a rotation for a shrink and uses a wider, slower, blurrier filter.
    const warp = `gdalwarp -q -r bilinear -multi -wo NUM_THREADS=ALL_CPUS -wo XSCALE=1 -wo YSCALE=1 ${window} "$1" "$2.tif"`;
    const options =
      work.format === "png"
        ? "-of PNG -co ZLEVEL=1"
        : `-of PDF -co COMPRESS=JPEG -co JPEG_QUALITY=90 -co DPI=${work.dpi}`;
    // By way of a GeoTIFF, which takes GDAL a third less time than warping straight to PNG.
    return [
      "sh",
      "-c",
      `${warp} && gdal_translate -q ${options} "$2.tif" "$2" && rm "$2.tif"`,
      "sh",
      turned,
      output,
    ];
  },
};
