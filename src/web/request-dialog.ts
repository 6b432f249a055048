import type { AppPicker } from "./app-picker.js";
import { curlCommand } from "./curl-command.js";
import { byId, element, onClick, showProblem } from "./dom.js";
import type { Draft } from "./draft.js";
import type { Framing } from "./framing.js";
import { chosenFormat } from "./print-bar.js";
import { parseRequest } from "./request-json.js";
import { routeOf } from "./service.js";

/** Shows the request as text, to copy or to replace. */
export function setUpRequestDialog(draft: Draft, framing: Framing, picker: AppPicker): void {
  const dialog = byId("request-dialog", HTMLDialogElement);
  const text = byId("request-text", HTMLTextAreaElement);
  const problem = byId("request-problem", HTMLElement);
  const copied = byId("copied", HTMLElement);

  const action = (id: string, act: () => Promise<void>): void =>
    onClick(id, () => {
      showProblem(problem);
      copied.textContent = "";
      act().catch((thrown: unknown) => showProblem(problem, thrown));
    });

  action("open-request", async () => {
    await framing.settled();
    text.value = JSON.stringify(draft.request, null, 2);
    dialog.showModal();
    text.setSelectionRange(0, 0);
    text.scrollTop = 0;
  });
  action("use-request", async () => {
    await picker.adopt(parseRequest(text.value, "request"));
    dialog.close();
  });
  action("copy-json", async () => {
    await copy(text.value, dialog);
    copied.textContent = "JSON copied";
  });
  action("copy-curl", async () => {
    const format = encodeURIComponent(chosenFormat());
    const { href } = new URL(routeOf(draft.app.id, `buildreport.${format}`), location.href);
    await copy(curlCommand(href, parseRequest(text.value, "request"), `map.${format}`), dialog);
    copied.textContent = "Command copied";
  });
  onClick("close-request", () => dialog.close());
}

/** Plain HTTP on another host than localhost has no `navigator.clipboard`. */
async function copy(text: string, dialog: HTMLElement): Promise<void> {
  try {
    await navigator.clipboard.writeText(text);
  } catch {
    const focused = document.activeElement;
    const area = dialog.appendChild(element("textarea", { value: text }));
    area.select();
    const isCopied = document.execCommand("copy");
    area.remove();
    if (focused instanceof HTMLElement) focused.focus();
    if (!isCopied)
      throw new Error("clipboard: the browser refuses to copy. Select the text and copy it yourself.");
  }
}
