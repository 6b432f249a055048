import type { AppPicker } from "./app-picker.js";
import { byId, onClick, setOptions } from "./dom.js";
import type { Draft } from "./draft.js";
import type { Framing } from "./framing.js";
import { asText } from "./request-json.js";
import { SheetPane } from "./sheet-pane.js";

const FORMAT_FIELD = ["outputFormat"];

export function chosenFormat(): string {
  return byId("format", HTMLSelectElement).value || "pdf";
}

/** The format and the Print button. */
export function setUpPrintBar(draft: Draft, framing: Framing, picker: AppPicker): void {
  const formats = byId("format", HTMLSelectElement);
  const settings = byId("settings", HTMLFormElement);
  const pane = new SheetPane("Print", { isLive: false });

  draft.onChange(({ kind }) => {
    if (kind === "field") return;
    const format = asText(draft.get(FORMAT_FIELD)).toLowerCase() || chosenFormat();
    setOptions(formats, draft.app.formats, format, (name) => name.toUpperCase());
  });
  // The route names the format, so a request has it only if it came with one.
  formats.addEventListener("change", () => {
    if (draft.get(FORMAT_FIELD) !== undefined) draft.set(FORMAT_FIELD, formats.value);
  });

  const print = async (): Promise<void> => {
    if (!settings.reportValidity()) return;
    if (!picker.isReady) await picker.load();
    if (!picker.isReady) return pane.stop("The app does not load");
    await framing.settled();
    await pane.print({ app: draft.app.id, format: chosenFormat(), request: draft.request });
  };
  onClick("print", () => void print());
  settings.addEventListener("submit", (event) => event.preventDefault());
}
