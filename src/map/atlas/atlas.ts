import { centreOf } from "../../drawing/bounds.js";
import { below, errorAt } from "../../schema-reading.js";
import type { Feature } from "../vector/feature.js";
import type { ViewFrame, ViewRequest } from "../view.js";
import type { Grid, Paging } from "./grid.js";
import { nominalGrid } from "./nominal-grid.js";
import { trueGrid } from "./true-grid.js";

/** What a page gives as its neighbour where it has none. */
const NO_PAGE = -1;

export interface AtlasPage {
  readonly sheet: ViewRequest;
  /** From 0: the bottom row first, from the left. */
  readonly number: number;
  readonly neighbours: Readonly<Record<"left" | "right" | "top" | "bottom", number>>;
}

/** The sheets of one frame that it takes to cover an area. */
export function layOutAtlas(area: Feature, frame: ViewFrame, paging: Paging): AtlasPage[] {
  const shorterSidePt = Math.min(frame.widthPt, frame.heightPt);
  if (paging.overlapPt >= shorterSidePt)
    throw errorAt(
      below(paging.reading, "overlap"),
      `${paging.overlapPt} pt leaves nothing of the map`,
      `Give less than ${shorterSidePt}: it is in points on paper`,
    );
  return numbered((frame.isTrueScale || frame.sheet ? trueGrid : nominalGrid)(area, frame, paging));
}

function numbered(grid: Grid): AtlasPage[] {
  let count = 0;
  const rows = grid.map(({ row, cells }) =>
    cells.map((cell) => ({ ...cell, number: count++, middleX: centreOf(cell.box)[0], step: row.step })),
  );
  return rows.flatMap((cells, rowIndex) =>
    cells.map(({ sheet, number, column, middleX, step }, index) => {
      const beside = (side: number): number =>
        cells[index + side]?.column === column + side ? number + side : NO_PAGE;
      // Rows of different widths are staggered. The neighbour is then the one that shares most of the border.
      const facing = (side: number): number => {
        // Cells that meet only at a corner share a rounding error.
        let best = { number: NO_PAGE, shared: step / 1000 };
        for (const other of rows[rowIndex + side] ?? []) {
          const shared = (step + other.step) / 2 - Math.abs(other.middleX - middleX);
          if (shared > best.shared) best = { number: other.number, shared };
        }
        return best.number;
      };
      const neighbours = { left: beside(-1), right: beside(1), top: facing(1), bottom: facing(-1) };
      return { sheet, number, neighbours };
    }),
  );
}
