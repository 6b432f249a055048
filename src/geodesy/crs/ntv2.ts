// NTv2 datum grids. proj4 keeps its grids in one table for all apps, takes a parent before its sub-grids, and
// writes to standard output on a miss.
import { quote } from "../../quoting.js";
import { DefinitionFault, type TwoWays } from "./definition.js";

const RECORD_BYTES = 16;
const HEADER_RECORDS = 11;
const HEADER_BYTES = HEADER_RECORDS * RECORD_BYTES;
const SECONDS_PER_TURN = 360 * 3600;
/** In cells. A point on the edge stays inside despite rounding. */
const EDGE_MARGIN = 1e-4;
/** A hundredth of a millimetre. */
const SETTLED_DEG = 1e-10;
const MOST_ITERATIONS = 10;

/** In arc seconds. As in the file, longitudes grow westward. */
interface SubGrid {
  readonly south: number;
  readonly east: number;
  readonly rowStep: number;
  readonly columnStep: number;
  readonly rows: number;
  readonly columns: number;
  readonly firstNodeAt: number;
}

export interface Grid {
  /** Differs between any two grids read on a thread. */
  readonly serial: number;
  /** Nodes are read in place, so a large grid opens as fast as a small one. */
  readonly file: DataView;
  readonly isLittleEndian: boolean;
  /** Finest first, which puts a sub-grid before its parent. */
  readonly subGrids: readonly SubGrid[];
}

let gridsRead = 0;

export function readGrid(bytes: Uint8Array, name: string): Grid {
  const damaged = (how: string): DefinitionFault =>
    new DefinitionFault(`the grid ${quote(name)} ${how}`, "Give a whole NTv2 file (.gsb)");
  const file = new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength);
  const textAt = (at: number): string => String.fromCharCode(...bytes.subarray(at, at + 8)).trim();
  const valueAt = (header: number, record: number): number => header + record * RECORD_BYTES + 8;

  if (bytes.length < HEADER_BYTES || textAt(0) !== "NUM_OREC") throw damaged("is not in NTv2 format");
  const isLittleEndian = file.getInt32(valueAt(0, 0), true) === HEADER_RECORDS;
  if (textAt(valueAt(0, 3)) !== "SECONDS") throw damaged("is not in arc seconds");
  const count = file.getInt32(valueAt(0, 2), isLittleEndian);
  if (count < 1) throw damaged("is empty");

  const subGrids: SubGrid[] = [];
  for (let at = HEADER_BYTES; subGrids.length < count;) {
    const firstNodeAt = at + HEADER_BYTES;
    if (firstNodeAt > bytes.length) throw damaged("is cut short");
    const number = (record: number): number => file.getFloat64(valueAt(at, record), isLittleEndian);
    const [south, east, rowStep, columnStep] = [number(4), number(6), number(8), number(9)];
    const rows = Math.round((number(5) - south) / rowStep) + 1;
    const columns = Math.round((number(7) - east) / columnStep) + 1;
    const nodes = file.getInt32(valueAt(at, 10), isLittleEndian);
    if (!(rowStep > 0 && columnStep > 0 && rows > 1 && columns > 1 && rows * columns === nodes))
      throw damaged("has a damaged header");
    at = firstNodeAt + nodes * RECORD_BYTES;
    if (at > bytes.length) throw damaged("is cut short");
    subGrids.push({ south, east, rowStep, columnStep, rows, columns, firstNodeAt });
  }
  subGrids.sort(
    (a, b) => a.rowStep * a.columnStep - b.rowStep * b.columnStep || a.rows * a.columns - b.rows * b.columns,
  );
  return { serial: ++gridsRead, file, isLittleEndian, subGrids };
}

/** The first grid that covers a point shifts it. Forward is from the grids' source datum. */
export function gridShift(grids: readonly Grid[], isNoneOutside: boolean): TwoWays {
  const outside = isNoneOutside ? 0 : NaN;
  const offsetAt = (longitudeDeg: number, latitudeDeg: number): [eastDeg: number, northDeg: number] => {
    for (const grid of grids) {
      const offset = interpolate(grid, longitudeDeg, latitudeDeg);
      if (offset) return offset;
    }
    return [outside, outside];
  };
  return {
    forward(points) {
      for (let index = 0; index < points.length; index += 2) {
        const [eastDeg, northDeg] = offsetAt(points[index]!, points[index + 1]!);
        points[index]! += eastDeg;
        points[index + 1]! += northDeg;
      }
    },
    inverse(points) {
      for (let index = 0; index < points.length; index += 2) {
        const longitudeDeg = points[index]!;
        const latitudeDeg = points[index + 1]!;
        for (let count = 0, moveDeg = 1; count < MOST_ITERATIONS && moveDeg > SETTLED_DEG; count++) {
          const x = points[index]!;
          const y = points[index + 1]!;
          const [eastDeg, northDeg] = offsetAt(x, y);
          points[index] = longitudeDeg - eastDeg;
          points[index + 1] = latitudeDeg - northDeg;
          moveDeg = Math.abs(longitudeDeg - eastDeg - x) + Math.abs(latitudeDeg - northDeg - y);
        }
      }
    },
  };
}

function interpolate(
  { file, isLittleEndian, subGrids }: Grid,
  longitudeDeg: number,
  latitudeDeg: number,
): [eastDeg: number, northDeg: number] | undefined {
  for (const { south, east, rowStep, columnStep, rows, columns, firstNodeAt } of subGrids) {
    const up = (latitudeDeg * 3600 - south) / rowStep;
    if (!(up >= -EDGE_MARGIN && up <= rows - 1 + EDGE_MARGIN)) continue;
    const westward = -longitudeDeg * 3600 - east;
    const turns = Math.floor((westward + EDGE_MARGIN * columnStep) / SECONDS_PER_TURN);
    const across = (westward - turns * SECONDS_PER_TURN) / columnStep;
    if (!(across <= columns - 1 + EDGE_MARGIN)) continue;

    const row = Math.min(Math.trunc(up), rows - 2);
    const column = Math.min(Math.trunc(across), columns - 2);
    const alongRow = (at: number): number =>
      (column + 1 - across) * file.getFloat32(at, isLittleEndian) +
      (across - column) * file.getFloat32(at + RECORD_BYTES, isLittleEndian);
    const inCellDeg = (at: number): number =>
      ((row + 1 - up) * alongRow(at) + (up - row) * alongRow(at + columns * RECORD_BYTES)) / 3600;
    const nodeAt = firstNodeAt + (row * columns + column) * RECORD_BYTES;
    return [-inCellDeg(nodeAt + 4), inCellDeg(nodeAt)];
  }
  return undefined;
}
