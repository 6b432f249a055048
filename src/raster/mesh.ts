// Cuts a curved mapping into patches that are each flat to a tenth of a pixel, so that the kernels that
// rotate a raster also reproject it. A level's nodes are converted in one batch.
import {
  cutIntoCells,
  boundsOfCoordinates,
  centreOf,
  grown,
  heightOf,
  latticeOver,
  overlaps,
  widthOf,
  type Bounds,
} from "../drawing/bounds.js";
import { determinant, type Matrix } from "../drawing/matrix.js";

export interface MeshCell {
  /** Whole output pixels. */
  readonly bounds: Bounds;
  /** From output pixels to the source's. */
  readonly toSource: Matrix;
}

const TOLERANCE_PX = 0.1;
const LARGEST_CELL_PX = 256;
/** A cell this small whose nodes all lie off the Earth is taken to hold none of it. */
const LEAST_ISLAND_PX = 32;
/** Three by three, row by row. */
export const NODES = 9;

/** The cells of `bounds` that may show something of `sourceExtent`, the largest first. */
export function buildMesh(
  toSource: (pixels: Float64Array) => Float64Array,
  bounds: Bounds,
  sourceExtent: Bounds,
): MeshCell[] {
  const mesh: MeshCell[] = [];
  let cells = cutIntoCells(bounds, LARGEST_CELL_PX, LARGEST_CELL_PX);
  while (cells.length > 0) {
    const pixels = new Float64Array(2 * NODES * cells.length);
    cells.forEach((cell, index) => pixels.set(latticeOver(cell, 3), 2 * NODES * index));
    const converted = toSource(pixels);

    cells = cells.flatMap((cell, index) => {
      const nodes = converted.subarray(2 * NODES * index, 2 * NODES * (index + 1));
      const [widthPx, heightPx] = [widthOf(cell), heightOf(cell)];
      const sidePx = Math.max(widthPx, heightPx);
      if (liesFarFrom(nodes, sourceExtent) || (sidePx <= LEAST_ISLAND_PX && nodes.every(Number.isNaN)))
        return [];
      const matrix = fittedMatrix(nodes, cell) ?? (sidePx === 1 ? oneSidedMatrix(nodes, cell) : undefined);
      if (matrix) mesh.push({ bounds: cell, toSource: matrix });
      return matrix || sidePx === 1
        ? []
        : cutIntoCells(cell, Math.ceil(widthPx / 2), Math.ceil(heightPx / 2));
    });
  }
  return mesh;
}

function liesFarFrom(nodes: Float64Array, extent: Bounds): boolean {
  const spread = boundsOfCoordinates(nodes);
  const reach = widthOf(spread) + heightOf(spread);
  return !Number.isNaN(reach) && !overlaps(grown(spread, reach), extent);
}

/** The least-squares fit, if it misses no node by more than the tolerance. */
export function fittedMatrix(nodes: Float64Array, cell: Bounds): Matrix | undefined {
  const [halfWidth, halfHeight] = [widthOf(cell) / 2, heightOf(cell) / 2];
  let [u, v, duDx, dvDx, duDy, dvDy] = [0, 0, 0, 0, 0, 0];
  for (let node = 0; node < NODES; node++) {
    const [column, row] = [(node % 3) - 1, Math.floor(node / 3) - 1];
    u += nodes[2 * node]! / NODES;
    v += nodes[2 * node + 1]! / NODES;
    duDx += (nodes[2 * node]! * column) / (6 * halfWidth);
    dvDx += (nodes[2 * node + 1]! * column) / (6 * halfWidth);
    duDy += (nodes[2 * node]! * row) / (6 * halfHeight);
    dvDy += (nodes[2 * node + 1]! * row) / (6 * halfHeight);
  }
  const area = Math.abs(duDx * dvDy - dvDx * duDy);
  for (let node = 0; node < NODES; node++) {
    const [x, y] = [((node % 3) - 1) * halfWidth, (Math.floor(node / 3) - 1) * halfHeight];
    const missU = nodes[2 * node]! - (u + duDx * x + duDy * y);
    const missV = nodes[2 * node + 1]! - (v + dvDx * x + dvDy * y);
    const missPx = Math.hypot(dvDy * missU - duDy * missV, duDx * missV - dvDx * missU) / area;
    if (!(missPx <= TOLERANCE_PX)) return undefined;
  }
  return matrixThrough(cell, [duDx, dvDx, duDy, dvDy, u, v]);
}

/** For a pixel on a cut in the world or on its outline: its centre decides, with the slopes on that side. */
function oneSidedMatrix(nodes: Float64Array, pixel: Bounds): Matrix | undefined {
  const [u, v] = [nodes[8]!, nodes[9]!];
  const gentler = (before: number, after: number): [number, number] => {
    const backward: [number, number] = [2 * (u - nodes[2 * before]!), 2 * (v - nodes[2 * before + 1]!)];
    const forward: [number, number] = [2 * (nodes[2 * after]! - u), 2 * (nodes[2 * after + 1]! - v)];
    return Math.hypot(...backward) < Math.hypot(...forward) || Number.isNaN(forward[0]) ? backward : forward;
  };
  const matrix = matrixThrough(pixel, [...gentler(3, 5), ...gentler(1, 7), u, v]);
  return Math.abs(determinant(matrix)) > 0 ? matrix : undefined;
}

/** From a matrix whose origin is the cell's centre. */
function matrixThrough(cell: Bounds, [a, b, c, d, u, v]: Matrix): Matrix {
  const [x, y] = centreOf(cell);
  return [a, b, c, d, u - a * x - c * y, v - b * x - d * y];
}
