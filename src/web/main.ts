import { AppPicker } from "./app-picker.js";
import { setUpAttributeForm } from "./attribute-form.js";
import { Draft } from "./draft.js";
import { Framing } from "./framing.js";
import { setUpLayerForm } from "./layer-form.js";
import { setUpLayerList } from "./layer-list.js";
import { setUpLivePreview } from "./live-preview.js";
import { MapWindow } from "./map-window.js";
import { setUpPrintBar } from "./print-bar.js";
import { setUpRequestDialog } from "./request-dialog.js";
import { showScales } from "./scale-readout.js";
import { setUpViewControls } from "./view-controls.js";

const draft = new Draft();
const mapWindow = new MapWindow();
const picker = new AppPicker(draft);
const framing = new Framing(draft, mapWindow);

framing.onFrame(() => showScales(framing.frame));
setUpViewControls(draft, framing);
setUpAttributeForm(draft);
setUpLayerList(draft, mapWindow);
setUpLayerForm(draft);
setUpPrintBar(draft, framing, picker);
setUpRequestDialog(draft, framing, picker);

await picker.load();
setUpLivePreview(draft, framing, picker);
