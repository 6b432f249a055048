// Under `serve --watch`: a print that is made again whenever the app or the request changes.
import type { JsonObject } from "../json-values.js";
import type { AppPicker } from "./app-picker.js";
import { defaultOf } from "./capabilities.js";
import type { Draft } from "./draft.js";
import type { Framing } from "./framing.js";
import { asNumber, setAt, valueAt } from "./request-json.js";
import { SheetPane } from "./sheet-pane.js";

/** Sharp on a screen, and quick. */
const PREVIEW_DPI = 96;
const TYPING_PAUSE_MS = 350;

export function setUpLivePreview(draft: Draft, framing: Framing, picker: AppPicker): void {
  let pane: SheetPane | undefined;
  let pause: ReturnType<typeof setTimeout> | undefined;
  let events: EventSource | undefined;

  const redraw = async (): Promise<void> => {
    await framing.settled();
    clearTimeout(pause);
    await pane?.print({ app: draft.app.id, format: "png", request: atPreviewDpi(draft) });
  };
  const reload = async (): Promise<void> => {
    pane ??= new SheetPane("Live preview", { isLive: true });
    if (await picker.load()) return;
    clearTimeout(pause);
    pane.stop("Waiting for the app to be mended");
  };
  draft.onChange(({ kind }) => {
    clearTimeout(pause);
    if (pane) pause = setTimeout(() => void redraw(), kind === "field" ? TYPING_PAUSE_MS : 0);
  });

  // A browser allows a server six connections, so a hidden tab gives its own back.
  const connectIfVisible = (): void => {
    events?.close();
    if (document.hidden) return;
    events = new EventSource("page/changes");
    // Files may have changed while there was no connection.
    for (const name of ["open", "message"]) events.addEventListener(name, () => void reload());
  };
  document.addEventListener("visibilitychange", connectIfVisible);
  connectIfVisible();
}

function atPreviewDpi(draft: Draft): JsonObject {
  const request = JSON.parse(JSON.stringify(draft.request)) as JsonObject;
  for (const attribute of draft.layout?.attributes ?? []) {
    if (attribute.clientInfo?.maxDPI === undefined) continue;
    const path = ["attributes", attribute.name, "dpi"];
    const dpi = asNumber(valueAt(request, path) ?? defaultOf(attribute, "dpi")) ?? 0;
    if (dpi > PREVIEW_DPI) setAt(request, path, PREVIEW_DPI);
  }
  return request;
}
