import type { PrintProgress } from "../progress.js";

/** A print that is done sooner shows no bar. */
const QUIET_MS = 700;
const WIDEST_BAR = 40;
const CLEAR_LINE = "\r\x1b[K";

export interface ProgressBar {
  readonly show: (progress: PrintProgress) => void;
  readonly clear: () => void;
}

/** One line that is drawn over, and only in a terminal. */
export function progressBar(terminal: NodeJS.WriteStream): ProgressBar {
  const startMs = performance.now();
  let isShown = false;
  return {
    show({ stage, share, pageCount = 1 }) {
      if (!terminal.isTTY || stage === "layout" || performance.now() - startMs < QUIET_MS) return;
      const label = ` ${String(Math.floor(100 * share)).padStart(3)}%${pageCount > 1 ? ` of ${pageCount} pages` : ""}`;
      const width = Math.max(Math.min(WIDEST_BAR, (terminal.columns || 80) - label.length - 1), 0);
      const filled = Math.floor(share * width);
      terminal.write(`${CLEAR_LINE}${"█".repeat(filled)}${"░".repeat(width - filled)}${label}`);
      isShown = true;
    },
    clear() {
      if (isShown) terminal.write(CLEAR_LINE);
    },
  };
}
