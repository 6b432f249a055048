import { rotate } from "ol/coordinate.js";
import { fromLonLat } from "ol/proj.js";
import type { PrintFrame } from "../print-frame.js";
import { METRES_PER_POINT, RADIANS_PER_DEGREE } from "../units.js";
import { byId } from "./dom.js";

type Offset = readonly [right: number, down: number];

/** The share of the window that a fitted frame takes. */
const FITTED_SHARE = 0.8;
const CROSS_PX = 5;

/** Draws the frame over the map, and veils what lies outside it. */
export class FrameOverlay {
  readonly #veil = byId("frame-veil", SVGElement);
  readonly #outline = byId("frame-outline", SVGElement);
  readonly #cross = byId("frame-centre", SVGElement);
  readonly #label = byId("frame-size", SVGElement);
  /** From the centre, in Web Mercator's units along the screen's axes. They hold until the next answer, mid-move too. */
  #offsets: Offset[] = [];

  setFrame(frame: PrintFrame | undefined, rotationDeg: number): void {
    const [centreX = 0, centreY = 0] = frame ? fromLonLat([...frame.centre]) : [];
    this.#offsets = (frame?.outline ?? []).map((point) => {
      const [x = 0, y = 0] = fromLonLat([...point]);
      const [right = 0, up = 0] = rotate([x - centreX, y - centreY], -rotationDeg * RADIANS_PER_DEGREE);
      return [right, -up];
    });
    const millimetres = (lengthPt: number): number => Math.round(lengthPt * METRES_PER_POINT * 1000);
    this.#label.textContent = frame
      ? `${millimetres(frame.widthPt)} × ${millimetres(frame.heightPt)} mm`
      : "";
  }

  /** Undefined if there is no frame or no window. */
  fittingResolution([widthPx = 0, heightPx = 0]: readonly number[]): number | undefined {
    const halves = this.#offsets.flatMap(([right, down]) => [right / widthPx, down / heightPx]);
    const resolution = (2 * Math.max(0, ...halves.map(Math.abs))) / FITTED_SHARE;
    return resolution > 0 && resolution < Infinity ? resolution : undefined;
  }

  draw([widthPx = 0, heightPx = 0]: readonly number[], resolution: number): void {
    const [x, y] = [widthPx / 2, heightPx / 2];
    const pixels = this.#offsets.map(
      ([right, down]) => [x + right / resolution, y + down / resolution] as const,
    );
    const points = pixels.map((pixel) => pixel.map((value) => value.toFixed(2)).join()).join(" ");
    const cross = `M${x - CROSS_PX} ${y}h${2 * CROSS_PX}M${x} ${y - CROSS_PX}v${2 * CROSS_PX}`;
    this.#outline.setAttribute("points", points);
    this.#veil.setAttribute("d", points && `M0 0H${widthPx}V${heightPx}H0zM${points}z`);
    this.#cross.setAttribute("d", points && cross);
    const [left = 0, top = 0] = pixels[0] ?? [];
    this.#label.setAttribute("transform", `translate(${left} ${top - 7})`);
  }
}
