import { byId, element, showProblem } from "./dom.js";
import { runPrint, type JobStatus, type Printed, type PrintOrder } from "./service.js";

const PICTURE_FORMATS = ["png", "jpg", "jpeg", "gif", "bmp", "svg"];

/** Follows one print at a time: its progress, its warnings or error, and its result. */
export class SheetPane {
  readonly #status = element("p", { className: "hint", role: "status" });
  readonly #cancel = element("button", { type: "button", hidden: true }, "Cancel");
  readonly #download = element("a", { className: "button", hidden: true }, "Download");
  readonly #progress = element("progress", { hidden: true, ariaLabel: "Progress" });
  readonly #problem = element("div", { role: "alert" });
  readonly #warnings = element("ul", {
    className: "warnings",
    hidden: true,
    ariaLabel: "Warnings",
    tabIndex: 0,
  });
  readonly #paper = element("div", { className: "paper" });
  readonly #root: HTMLElement;
  readonly #isLive: boolean;
  #running: AbortController | undefined;

  /** A live pane has no buttons, and keeps its picture until the next is ready. */
  constructor(title: string, { isLive }: { isLive: boolean }) {
    this.#isLive = isLive;
    const close = element("button", { type: "button", className: "quiet" }, "Close");
    const buttons = isLive ? [] : [this.#cancel, this.#download, close];
    this.#root = element(
      "section",
      { className: "sheet", hidden: true, ariaLabel: title, tabIndex: -1 },
      element("div", { className: "heading" }, element("h2", {}, title), this.#status, ...buttons),
      this.#progress,
      this.#problem,
      this.#warnings,
      this.#paper,
    );
    byId("sheets", HTMLElement).append(this.#root);
    this.#cancel.addEventListener("click", () => {
      this.stop("Canceled");
      close.focus();
    });
    close.addEventListener("click", () => {
      this.stop("");
      this.#root.hidden = true;
      byId("print", HTMLElement).focus();
    });
    addEventListener("pagehide", () => this.#running && this.stop("Canceled"));
  }

  async print(order: PrintOrder): Promise<void> {
    this.#running?.abort();
    const { signal } = (this.#running = new AbortController());
    const startMs = performance.now();
    this.#begin();
    try {
      const printed = await runPrint(order, signal, (status) => this.#showProgress(status));
      const view = await viewOf(printed, order.format);
      signal.throwIfAborted();
      this.#showResult(printed, view, (performance.now() - startMs) / 1000);
    } catch (thrown) {
      if (signal.aborted) return;
      this.stop("Failed");
      showProblem(this.#problem, thrown);
    }
  }

  /** Ends any job. What the pane still shows is then out of date. */
  stop(status: string): void {
    this.#running?.abort();
    this.#end(status);
    this.#root.hidden = false;
    this.#warnings.hidden = true;
    this.#paper.classList.add("outdated");
    showProblem(this.#problem);
  }

  #begin(): void {
    this.#root.hidden = this.#cancel.hidden = this.#progress.hidden = false;
    this.#progress.value = 0;
    this.#status.textContent = "Starting";
    if (this.#isLive) return;
    this.#download.hidden = this.#warnings.hidden = true;
    this.#paper.replaceChildren();
    showProblem(this.#problem);
    this.#root.focus();
  }

  #end(status: string): void {
    this.#running = undefined;
    this.#cancel.hidden = this.#progress.hidden = true;
    this.#status.textContent = status;
  }

  #showProgress({ status, progress }: JobStatus): void {
    this.#progress.value = progress?.share ?? 0;
    const doing =
      progress?.stage === "writing" ? `Drawing, ${Math.floor(100 * progress.share)}%` : "Laying out";
    this.#status.textContent = status === "waiting" ? "Waiting in the queue" : doing;
  }

  #showResult({ url, warnings, pageCount }: Printed, view: HTMLElement, seconds: number): void {
    const counted = (count: number | undefined, noun: string): string[] =>
      count ? [`${count} ${noun}${count > 1 ? "s" : ""}`] : [];
    const facts = [...counted(pageCount, "page"), ...counted(warnings.length, "warning")];
    this.#end([`Done in ${seconds.toFixed(1)} s`, ...facts].join(" · "));
    showProblem(this.#problem);
    Object.assign(this.#download, { href: url, download: "", hidden: false });
    this.#warnings.replaceChildren(...warnings.map((warning) => element("li", {}, warning)));
    this.#warnings.hidden = warnings.length === 0;
    // Pages stand one above the other, and no single sheet is this tall.
    const isTall = view instanceof HTMLImageElement && view.naturalHeight > 2 * view.naturalWidth;
    this.#paper.className = (pageCount ?? 1) > 1 || isTall ? "paper several-pages" : "paper";
    this.#paper.replaceChildren(view);
  }
}

async function viewOf({ url }: Printed, format: string): Promise<HTMLElement> {
  const src = `${url}?inline=true`;
  const notShown = element(
    "p",
    { className: "hint" },
    `This browser cannot show this ${format.toUpperCase()} file here. Download it to open it.`,
  );
  if (format === "pdf" && navigator.pdfViewerEnabled)
    return element("iframe", { src: `${src}#view=Fit&toolbar=0`, title: "The print" });
  if (format === "html") {
    const frame = element("iframe", { src, title: "The print" });
    frame.setAttribute("sandbox", "");
    return frame;
  }
  if (!PICTURE_FORMATS.includes(format)) return notShown;
  return new Promise((resolve) => {
    const picture = element("img", { src, alt: "The print" });
    picture.addEventListener("load", () => resolve(picture));
    picture.addEventListener("error", () => resolve(notShown));
  });
}
