import { log } from "../jobs/log.js";
import { messageOf } from "../print-error.js";

/** The first signal runs `stop` and then exits. A second one exits at once. */
export function stopOnSignal(stop: () => Promise<void>): void {
  let firstMs: number | undefined;
  const onSignal = (signal: string): void => {
    if (firstMs !== undefined) {
      // A wrapper such as npm passes on a signal that the terminal has also sent to us.
      if (performance.now() - firstMs > 500) process.exit(1);
      return;
    }
    firstMs = performance.now();
    log.info({ signal }, "service stopping");
    stop().then(
      () => process.exit(0),
      (thrown: unknown) => {
        log.error({ problem: messageOf(thrown) }, "service did not stop cleanly");
        process.exit(1);
      },
    );
  };
  for (const name of ["SIGINT", "SIGTERM", "SIGHUP"]) process.on(name, onSignal);
}
