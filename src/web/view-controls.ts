import { isTrue } from "../json-values.js";
import { byId, onClick, setOptions } from "./dom.js";
import type { Draft } from "./draft.js";
import type { Framing } from "./framing.js";
import { withinHalfTurn } from "./map-window.js";
import { asNumber, asText } from "./request-json.js";
import { centreText, denominatorText, nextScale, parseCentre, parseScale } from "./scale-text.js";

/** The main map's fields that have a control of their own. */
export const VIEW_FIELDS = [
  "center",
  "bbox",
  "zoomToFeatures",
  "scale",
  "dpi",
  "rotation",
  "useGeodeticCalculations",
  "layers",
];

/** Scale, dpi, true scale, rotation and centre. */
export function setUpViewControls(draft: Draft, framing: Framing): void {
  const dpi = byId("dpi", HTMLSelectElement);
  const isTrueScale = byId("is-true-scale", HTMLInputElement);
  const slider = byId("rotation-slider", HTMLInputElement);
  const currentScale = (): number | undefined =>
    (draft.mapField("center") === undefined ? framing.frame?.scale : undefined) ??
    asNumber(draft.mapField("scale"));

  const showScale = typedField("scale", parseScale, "Give a scale such as 25000 or 1:25,000.", (scale) =>
    framing.setScale(scale),
  );
  const showRotation = typedField("rotation", asNumber, "Give degrees, such as 30.", (rotation) =>
    draft.setMapFields({ rotation }),
  );
  const showCentre = typedField("centre", parseCentre, "Give degrees, such as 46.95, 7.44.", (centre) =>
    framing.moveTo(centre),
  );
  const step = (direction: 1 | -1): void =>
    framing.setScale(nextScale(currentScale() ?? 0, direction, draft.map?.clientInfo?.scales));
  onClick("scale-out", () => step(1));
  onClick("scale-in", () => step(-1));
  dpi.addEventListener("change", () => draft.setMapFields({ dpi: Number(dpi.value) }));
  slider.addEventListener("input", () => draft.setMapFields({ rotation: slider.valueAsNumber }));
  isTrueScale.addEventListener("change", () =>
    draft.setMapFields({ useGeodeticCalculations: isTrueScale.checked }),
  );

  const show = (): void => {
    const { frame } = framing;
    const [scale, rotationDeg] = [currentScale(), asNumber(draft.mapField("rotation")) ?? 0];
    byId("view-section", HTMLElement).hidden = !draft.map;
    showScale(scale === undefined ? "" : denominatorText(scale, 12));
    showRotation(String(rotationDeg));
    showCentre(frame ? centreText(frame.centre) : "");
    slider.valueAsNumber = Math.abs(rotationDeg) <= 180 ? rotationDeg : withinHalfTurn(rotationDeg);
    const { dpiSuggestions = [] } = draft.map?.clientInfo ?? {};
    setOptions(dpi, dpiSuggestions.map(String), asText(draft.mapField("dpi")));

    const isForced = /^auto$/i.test(asText(draft.mapField("sheetProjection")).trim());
    isTrueScale.disabled = isForced;
    isTrueScale.checked = isForced || isTrue(draft.mapField("useGeodeticCalculations"));
    byId("true-scale-hint", HTMLElement).textContent = isForced
      ? "Always, since sheetProjection is auto"
      : isTrueScale.checked
        ? "A ruler on the paper agrees with the scale"
        : "The scale counts the projection's units";
  };
  draft.onChange(show);
  framing.onFrame(show);
}

/** Gives the function that shows a value, which waits while the user is in the middle of typing one. */
function typedField<Value>(
  id: string,
  parse: (text: string) => Value | undefined,
  advice: string,
  take: (value: Value) => void,
): (text: string) => void {
  const input = byId(id, HTMLInputElement);
  let isTyping = false;
  let shown: string | undefined;
  input.addEventListener("input", () => {
    isTyping = true;
    input.setCustomValidity("");
  });
  input.addEventListener("blur", () => (isTyping = false));
  input.addEventListener("change", () => {
    isTyping = false;
    const value = parse(input.value);
    if (value === undefined) {
      input.setCustomValidity(advice);
      input.reportValidity();
    } else {
      shown = undefined;
      take(value);
    }
  });
  return (text) => {
    if (isTyping || text === shown) return;
    input.value = shown = text;
    input.setCustomValidity("");
  };
}
