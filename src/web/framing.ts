import { isJsonObject } from "../json-values.js";
import type { LonLat, PrintFrame } from "../print-frame.js";
import { byId, showProblem } from "./dom.js";
import type { Change, Draft } from "./draft.js";
import type { MapWindow } from "./map-window.js";
import { asNumber, setAt } from "./request-json.js";
import { fetchFrame } from "./service.js";

const EXTENT_FIELDS = ["center", "bbox", "zoomToFeatures", "areaOfInterest"];
const OTHER_EXTENTS = { bbox: undefined, zoomToFeatures: undefined };
/** For a request that had no scale and no frame to take one from. */
const FALLBACK_SCALE = 1_000_000;

/**
 * Keeps the request and the frame on the screen in step. The service works the frame out with the code that prints,
 * so the page knows nothing of projections or snapping. One question is under way at a time, always the latest.
 */
export class Framing {
  readonly #draft: Draft;
  readonly #window: MapWindow;
  readonly #listeners: (() => void)[] = [];
  #frame: PrintFrame | undefined;
  #asking: Promise<void> | undefined;
  #isStale = false;
  #moveTo: LonLat | undefined;
  /** Counts the changes that come from elsewhere than the map, which outdate an answer that is on its way. */
  #edition = 0;
  /** Whether the map must go where the request says, and not the other way round. */
  #mustPlace = false;
  #fittedShape = "";
  #isWriting = false;

  constructor(draft: Draft, mapWindow: MapWindow) {
    [this.#draft, this.#window] = [draft, mapWindow];
    draft.onChange((change) => this.#follow(change));
    mapWindow.listen({
      onPan: (centre) => {
        [this.#moveTo, this.#mustPlace] = [centre, false];
        this.#refresh();
      },
      onTurn: (rotation) => draft.setMapFields({ rotation }, { isByDragging: true }),
    });
  }

  get frame(): PrintFrame | undefined {
    return this.#frame;
  }

  onFrame(listener: () => void): void {
    this.#listeners.push(listener);
  }

  /** Resolves once the request holds the last move. */
  async settled(): Promise<void> {
    while (this.#asking) await this.#asking;
  }

  moveTo(centre: LonLat): void {
    [this.#moveTo, this.#mustPlace] = [centre, true];
    this.#refresh();
  }

  /** A scale goes with a centre, so any other way of giving the extent makes room. */
  setScale(scale: number): void {
    if (this.#draft.mapField("center") === undefined) this.#moveTo = this.#window.centre;
    this.#draft.setMapFields({ scale });
  }

  #follow(change: Change): void {
    const draft = this.#draft;
    if (this.#isWriting || (change.kind === "field" && change.path[1] !== draft.map?.name)) return;
    if (change.kind === "request") {
      const hasExtent = EXTENT_FIELDS.some((field) => draft.mapField(field) !== undefined);
      [this.#moveTo, this.#fittedShape] = [hasExtent ? undefined : this.#window.centre, ""];
    }
    if (change.kind !== "field" || !change.isByDragging) {
      this.#edition++;
      this.#mustPlace = true;
    }
    this.#refresh();
  }

  #refresh(): void {
    this.#isStale = true;
    this.#asking ??= this.#askUntilCurrent();
  }

  async #askUntilCurrent(): Promise<void> {
    while (this.#isStale) {
      this.#isStale = false;
      await this.#ask();
    }
    this.#asking = undefined;
  }

  async #ask(): Promise<void> {
    const draft = this.#draft;
    const { app, layoutName: layout, map: attribute } = draft;
    if (draft.layout && !attribute) return this.#show({ note: "This layout has no map." });
    const [edition, moveTo] = [this.#edition, this.#moveTo];
    const rotationDeg = asNumber(draft.mapField("rotation")) ?? 0;
    const given = attribute && draft.get(["attributes", attribute.name]);
    const map = isJsonObject(given) ? { ...given } : {};
    const scale = asNumber(draft.mapField("scale")) ?? this.#frame?.scale ?? FALLBACK_SCALE;
    for (const [field, value] of Object.entries({ layers: [], ...(moveTo && { ...OTHER_EXTENTS, scale }) }))
      setAt(map, [field], value);

    try {
      const { frame } = await fetchFrame({
        app: app.id,
        layout,
        attribute: attribute?.name ?? "",
        map,
        moveTo,
      });
      if (edition !== this.#edition) return;
      if (frame && moveTo) this.#writeMove(frame, moveTo);
      this.#show({ frame, rotationDeg, note: this.#noteOn(frame) });
    } catch (problem) {
      if (edition === this.#edition) this.#show({ problem });
    }
  }

  #writeMove({ center, scale }: PrintFrame, moveTo: LonLat): void {
    if (this.#moveTo === moveTo) this.#moveTo = undefined;
    this.#isWriting = true;
    this.#draft.setMapFields({ ...OTHER_EXTENTS, center, scale }, { isByDragging: true });
    this.#isWriting = false;
  }

  #noteOn(frame: PrintFrame | undefined): string {
    if (!frame) return "The print zooms to its features. Move the map to frame it yourself.";
    const isAtlas = this.#draft.layout?.attributes.some(({ type }) => type === "PagingProcessorValues");
    return isAtlas ? "An atlas: its paging may move this frame to take in all sheets." : "";
  }

  #show(state: { frame?: PrintFrame; rotationDeg?: number; note?: string; problem?: unknown }): void {
    const { frame, rotationDeg = 0, note = "", problem } = state;
    this.#frame = frame;
    this.#window.showFrame(frame, rotationDeg);
    if (!this.#isStale && problem === undefined) this.#window.turnTo(rotationDeg);
    if (frame && this.#mustPlace && !this.#isStale) {
      this.#mustPlace = false;
      this.#window.place(frame.centre);
      const shape = [frame.nominalDenominator, frame.widthPt, frame.heightPt].join();
      if (shape !== this.#fittedShape) this.#window.fit();
      this.#fittedShape = shape;
    }
    byId("frame-note", HTMLElement).textContent = note;
    showProblem(byId("frame-problem", HTMLElement), problem);
    for (const listener of this.#listeners) listener();
  }
}
