// The entry of a renderer: a child process that prints one job at a time. Its main thread only waits, so it always
// notices when the service has gone.
import { readFile, writeFile } from "node:fs/promises";
import { runJob } from "../../app/run-job.js";
import { stopPretenuring } from "../../pretenuring.js";
import { outcomeOf } from "../../print-error.js";
import type { RendererNews, RenderTask } from "./renderer-messages.js";

const MEMORY_NEWS_INTERVAL_MS = 500;

/** exit() would wait for threads that are inside native code. */
function die(): void {
  process.kill(process.pid, "SIGKILL");
}

function tell(news: Omit<RendererNews, "memoryMiB"> = {}): void {
  const memoryMiB = process.memoryUsage.rss() / 2 ** 20;
  process.send?.({ ...news, memoryMiB } satisfies RendererNews, (error: Error | null) => error && die());
}

async function render({ job, request }: RenderTask): Promise<void> {
  const timer = setInterval(tell, MEMORY_NEWS_INTERVAL_MS);
  const outcome = await outcomeOf(async () => {
    const spec = typeof request === "string" ? request : await readFile(request.path, "utf8");
    return runJob({ ...job, spec }, undefined, (progress) => tell({ progress }));
  });
  clearInterval(timer);
  tell({ outcome });
}

stopPretenuring();
process.title = "truescale-renderer";
process.on("message", (task: RenderTask) => void render(task)).on("disconnect", die);
if (!process.connected) die();
// A terminal or systemd signals every process of the service, which lets its jobs end before it ends us.
for (const name of ["SIGINT", "SIGTERM", "SIGHUP"]) process.on(name, () => undefined);
// When memory runs out, Linux should end a renderer and not the service.
writeFile("/proc/self/oom_score_adj", "1000", { flag: "r+" }).catch(() => undefined);
