import { noModifierKeys, targetNotEditable } from "ol/events/condition.js";
import { defaults as usualInteractions } from "ol/interaction/defaults.js";
import KeyboardPan from "ol/interaction/KeyboardPan.js";
import KeyboardZoom from "ol/interaction/KeyboardZoom.js";
import MouseWheelZoom from "ol/interaction/MouseWheelZoom.js";
import type BaseLayer from "ol/layer/Base.js";
import LayerGroup from "ol/layer/Group.js";
import OlMap from "ol/Map.js";
import { fromLonLat, toLonLat } from "ol/proj.js";
import View from "ol/View.js";
import type { LonLat, PrintFrame } from "../print-frame.js";
import { RADIANS_PER_DEGREE } from "../units.js";
import { backdropLayers } from "./backdrop.js";
import { byId, onClick } from "./dom.js";
import { FrameOverlay } from "./frame-overlay.js";

const START: LonLat = [11.4, 46.3];
const KEY_PAN_PX = 40;
const KEY_TURN_DEG = 5;

interface MoveListener {
  onPan(centre: LonLat): void;
  onTurn(rotationDeg: number): void;
}

/** The map on the screen. The frame stays in its middle while the ground moves under it. */
export class MapWindow {
  readonly #view = new View({
    center: fromLonLat([...START]),
    zoom: 5,
    constrainRotation: false,
    multiWorld: true,
  });
  readonly #requestLayers = new LayerGroup();
  readonly #overlay = new FrameOverlay();
  readonly #map: OlMap;
  #knownCentre = this.#view.getCenter()!;
  #knownRotationDeg = 0;
  #isFitted = true;

  constructor() {
    const target = byId("map", HTMLElement);
    this.#map = new OlMap({
      target,
      view: this.#view,
      layers: [...backdropLayers(), this.#requestLayers],
      controls: [],
      // Zooming only looks closer, so none of it may move the centre.
      interactions: usualInteractions({
        mouseWheelZoom: false,
        doubleClickZoom: false,
        shiftDragZoom: false,
        keyboard: false,
      }).extend([
        new MouseWheelZoom({ useAnchor: false }),
        new KeyboardPan({
          pixelDelta: KEY_PAN_PX,
          duration: 0,
          condition: (event) => noModifierKeys(event) && targetNotEditable(event),
        }),
        new KeyboardZoom(),
      ]),
    });
    this.#map.on("postrender", () => this.#drawOverlay());
    this.#map.on("change:size", () => this.#isFitted && this.fit());
    this.#view.on("change:resolution", () => (this.#isFitted = false));
    onClick("zoom-in", () => this.#view.adjustZoom(0.5));
    onClick("zoom-out", () => this.#view.adjustZoom(-0.5));
    onClick("fit", () => this.fit());
    onClick("north", () => this.#view.setRotation(0));
    target.addEventListener("keydown", ({ key, shiftKey }) => {
      const turn = key === "ArrowRight" ? 1 : key === "ArrowLeft" ? -1 : 0;
      if (shiftKey && turn) this.#view.adjustRotation(turn * KEY_TURN_DEG * RADIANS_PER_DEGREE);
    });
  }

  get centre(): LonLat {
    const [longitudeDeg = 0, latitudeDeg = 0] = toLonLat(this.#view.getCenter()!);
    return [longitudeDeg, latitudeDeg];
  }

  /** Tells of the user's moves, and not of `place` and `turnTo`. */
  listen(listener: MoveListener): void {
    this.#view.on("change:center", () => {
      const [x = 0, y = 0] = this.#view.getCenter()!;
      const [knownX = 0, knownY = 0] = this.#knownCentre;
      if (Math.hypot(x - knownX, y - knownY) < this.#view.getResolution()! / 100) return;
      this.#knownCentre = [x, y];
      listener.onPan(this.centre);
    });
    this.#view.on("change:rotation", () => {
      const rotationDeg = this.#view.getRotation() / RADIANS_PER_DEGREE;
      if (Math.abs(withinHalfTurn(rotationDeg - this.#knownRotationDeg)) < 0.5) return;
      this.#knownRotationDeg = withinHalfTurn(Math.round(rotationDeg));
      listener.onTurn(this.#knownRotationDeg);
    });
    // A gesture gives whole degrees, and the screen then shows just those.
    this.#map.on("moveend", () => {
      const restDeg = withinHalfTurn(this.#view.getRotation() / RADIANS_PER_DEGREE - this.#knownRotationDeg);
      if (Math.abs(restDeg) > 1e-6) this.#view.setRotation(this.#knownRotationDeg * RADIANS_PER_DEGREE);
    });
  }

  place(centre: LonLat): void {
    this.#view.cancelAnimations();
    this.#knownCentre = fromLonLat([...centre]);
    this.#view.setCenter(this.#knownCentre);
  }

  turnTo(rotationDeg: number): void {
    if (rotationDeg === this.#knownRotationDeg) return;
    this.#knownRotationDeg = rotationDeg;
    this.#view.setRotation(rotationDeg * RADIANS_PER_DEGREE);
  }

  showFrame(frame: PrintFrame | undefined, rotationDeg = 0): void {
    this.#overlay.setFrame(frame, rotationDeg);
    this.#drawOverlay();
  }

  fit(): void {
    const resolution = this.#overlay.fittingResolution(this.#map.getSize() ?? []);
    if (resolution) this.#view.setResolution(resolution);
    this.#isFitted = true;
    this.#drawOverlay();
  }

  /** The first is the lowest. */
  showLayers(layers: readonly BaseLayer[]): void {
    this.#requestLayers.getLayers().clear();
    this.#requestLayers.getLayers().extend([...layers]);
  }

  #drawOverlay(): void {
    this.#overlay.draw(this.#map.getSize() ?? [], this.#view.getResolution()!);
    byId("needle", SVGElement).style.rotate = `${this.#view.getRotation()}rad`;
  }
}

export function withinHalfTurn(angleDeg: number): number {
  return angleDeg - 360 * Math.ceil(angleDeg / 360 - 0.5);
}
