// Text that follows a line. It is shaped straight, and then moved in stiff pieces: a letter with its accents, or a
// word of a joined script.
import type { ShapedGlyph } from "../../drawing/fonts/shaping.js";
import type { Glyph, TextRun } from "../../drawing/marks.js";
import { transformPoint, type Matrix } from "../../drawing/matrix.js";
import { actualTextOf, type ShapedRun } from "../../drawing/typesetter.js";
import { Course } from "./course.js";
import { quadOf, turnedAt, type Lettering, type Spot } from "./spot.js";

interface Piece {
  readonly glyphs: ShapedGlyph[];
  /** From the start of its run. */
  readonly leftPt: number;
  widthPt: number;
}

interface PlacedPiece extends Piece {
  readonly angleRad: number;
  /** From the middle of the piece, where the line passes through it, to paper. */
  readonly transform: Matrix;
}

/** The text has one line. */
export function curvedSpot(
  { text, haloPt }: Lettering,
  line: Course,
  middlePt: number,
  isReversed: boolean,
  liftPt: number,
): Spot {
  const { widthPt, heightPt, inkTopPt, inkBottomPt, sizePt } = text;
  const track = trackBeside(line, middlePt, widthPt, isReversed, liftPt, sizePt);
  const startPt = (track.lengthPt - widthPt) / 2;
  const baselinePt = heightPt / 2;
  const runs = text.lines[0]!.runs.map((run) => ({
    run,
    pieces: piecesOf(run).map((piece) => placed(piece, track, startPt + run.xPt + piece.leftPt)),
  }));
  const [topPt, bottomPt] = [baselinePt + inkTopPt - haloPt, baselinePt + inkBottomPt + haloPt];
  return {
    quads: runs.flatMap(({ pieces }) =>
      pieces.map((piece) =>
        quadOf(piece.transform, -piece.widthPt / 2 - haloPt, topPt, piece.widthPt / 2 + haloPt, bottomPt),
      ),
    ),
    runs: () => runs.map(({ run, pieces }) => bentRun(run, pieces, baselinePt)),
  };
}

/**
 * The stretch of the line under the text, in the direction of reading, with its corners rounded, and lifted.
 * Letters are spaced along this, or a lifted label would bunch inside a bend and spread outside it.
 */
function trackBeside(
  line: Course,
  middlePt: number,
  widthPt: number,
  isReversed: boolean,
  liftPt: number,
  sizePt: number,
): Course {
  const stepCount = 2 * Math.max(Math.ceil(widthPt / sizePt), 1);
  const stepPt = ((isReversed ? -1 : 1) * widthPt) / stepCount;
  const coordinates: number[] = [];
  for (let step = -stepCount / 2; step <= stepCount / 2; step++) {
    const distancePt = middlePt + step * stepPt;
    const angleRad = line.chordAngleRad(distancePt - stepPt, distancePt + stepPt);
    coordinates.push(...transformPoint(turnedAt(line.pointAt(distancePt), angleRad), 0, -liftPt));
  }
  return new Course(coordinates);
}

function piecesOf({ glyphs }: ShapedRun): Piece[] {
  const pieces: Piece[] = [];
  let penPt = 0;
  for (const glyph of glyphs) {
    if (!glyph.isTied || pieces.length === 0) pieces.push({ glyphs: [], leftPt: penPt, widthPt: 0 });
    const piece = pieces.at(-1)!;
    piece.glyphs.push(glyph);
    piece.widthPt += glyph.advancePt;
    penPt += glyph.advancePt;
  }
  return pieces;
}

function placed({ glyphs, leftPt, widthPt }: Piece, track: Course, fromPt: number): PlacedPiece {
  // A long piece cannot bend, so it goes through these two, and strays as far on one side as on the other.
  const [first, second] = [track.pointAt(fromPt + 0.15 * widthPt), track.pointAt(fromPt + 0.85 * widthPt)];
  const angleRad = track.chordAngleRad(fromPt, fromPt + widthPt);
  const transform = turnedAt([(first[0] + second[0]) / 2, (first[1] + second[1]) / 2], angleRad);
  return { glyphs, leftPt, widthPt, angleRad, transform };
}

function bentRun(run: ShapedRun, pieces: readonly PlacedPiece[], baselinePt: number): TextRun {
  const glyphs = pieces.flatMap(({ glyphs, leftPt, widthPt, angleRad, transform }) =>
    glyphs.map(({ id, text, xPt: straightXPt, yPt: straightYPt }): Glyph => {
      const [xPt, yPt] = transformPoint(
        transform,
        straightXPt - leftPt - widthPt / 2,
        baselinePt + straightYPt,
      );
      return { id, text, xPt, yPt, angleRad };
    }),
  );
  return {
    xPt: 0,
    baselinePt: 0,
    fontFile: run.fontFile,
    sizePt: run.sizePt,
    glyphs,
    actualText: actualTextOf(run),
  };
}
