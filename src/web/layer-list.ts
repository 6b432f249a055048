import type Layer from "ol/layer/Layer.js";
import { isTrue } from "../json-values.js";
import { byId, element } from "./dom.js";
import type { Draft } from "./draft.js";
import type { MapWindow } from "./map-window.js";
import { asList, asText, valueAt } from "./request-json.js";
import { screenLayerOf } from "./screen-layers.js";

/** Lists the main map's layers, and puts on the screen those that the browser can draw. */
export function setUpLayerList(draft: Draft, mapWindow: MapWindow): void {
  const list = byId("layers", HTMLElement);
  let shown: unknown[] = [];

  const rowOf = (spec: unknown, index: number, specs: unknown[]): [HTMLElement, HTMLElement] => {
    const type = asText(valueAt(spec, ["type"]));
    const name = asText(valueAt(spec, ["name"])) || `Layer ${index + 1}`;
    const remark = element("small", {}, type);
    const remove = element(
      "button",
      { type: "button", className: "quiet", ariaLabel: `Remove ${name}` },
      "×",
    );
    remove.addEventListener("click", () => {
      draft.setMapFields({ layers: specs.toSpliced(index, 1) });
      list.focus();
    });
    return [element("li", {}, element("span", { title: name }, name), remark, remove), remark];
  };

  draft.onChange(({ kind }) => {
    const projection = screenProjectionOf(draft);
    const [layers, area] = [draft.mapField("layers"), valueAt(draft.mapField("areaOfInterest"), ["area"])];
    const sources = [layers, area, projection];
    if (kind !== "request" && sources.every((source, index) => source === shown[index])) return;
    shown = sources;

    const specs = asList(layers);
    const rows = specs.map(rowOf);
    list.replaceChildren(...rows.map(([row]) => row));
    byId("layer-section", HTMLElement).hidden = !draft.map;
    byId("no-layers", HTMLElement).hidden = specs.length > 0;

    const drawn: (Layer | undefined)[] = [];
    mapWindow.showLayers([]);
    const draw = async (spec: unknown, depth: number, remark?: HTMLElement): Promise<void> => {
      const say = (text: string): void =>
        remark?.replaceChildren(`${asText(valueAt(spec, ["type"]))} · ${text}`);
      const sayFailed = (): void => say("failed to load here");
      const layer = await screenLayerOf(spec, projection).catch(() => null);
      if (!layer) return layer === null ? sayFailed() : say("in the print only");
      if (shown !== sources) return;
      for (const event of ["tileloaderror", "imageloaderror"])
        layer.getSource()?.addEventListener(event, sayFailed);
      drawn[depth] = layer;
      mapWindow.showLayers(drawn.filter((other) => other !== undefined).reverse());
    };
    if (area) void draw({ type: "geojson", geoJson: area }, 0);
    specs.forEach((spec, index) => void draw(spec, index + 1, rows[index]![1]));
  });
}

/** OpenLayers reads EPSG:4326 east first, so a map that has it north first counts as of an unknown system. */
function screenProjectionOf(draft: Draft): string {
  const code = asText(draft.mapField("projection")) || "EPSG:3857";
  return code.endsWith("4326") && !isTrue(draft.mapField("longitudeFirst")) ? "" : code;
}
