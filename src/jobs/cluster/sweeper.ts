import { ABANDONED } from "../job-queue.js";
import { abandonedAfterSeconds, keptForSeconds } from "../job-settings.js";
import type { Cluster } from "./cluster.js";

const SWEEP_INTERVAL_MS = 500;
const MOST_IDS_PER_SWEEP = 500;
/** Lost tickets and stray files come only of crashes, so they are sought less often. */
const REPAIR_INTERVAL_MS = 10_000;
/** A job without a ticket soon is among the oldest. */
const OLDEST_JOBS_CHECKED = 100;
const STRAY_FILES_INTERVAL_MS = 600_000;
/** Far more than a submission takes, or than machines' clocks differ. */
const STRAY_AFTER_MS = 600_000;

/** Every `serve` node sweeps, since doing it twice does no harm. Returns what stops it. */
export function startSweeping(cluster: Cluster): () => void {
  const { link } = cluster;
  const timers = [
    [sweep, SWEEP_INTERVAL_MS],
    [reissueTickets, REPAIR_INTERVAL_MS],
    [clearStrayFiles, STRAY_FILES_INTERVAL_MS],
  ] as const;
  const intervals = timers.map(([chore, intervalMs]) => {
    let isBusy = false;
    const run = (): void => {
      if (isBusy || !link.isUp) return;
      isBusy = true;
      void chore(cluster)
        .catch(link.report)
        .finally(() => (isBusy = false));
    };
    void link.tried.then(run);
    return setInterval(run, intervalMs).unref();
  });
  return () => intervals.forEach(clearInterval);
}

async function sweep(cluster: Cluster): Promise<void> {
  const { link, records } = cluster;
  const [abandonedMs, keptMs] = [abandonedAfterSeconds() * 1000, keptForSeconds() * 1000];
  // While Redis or the service was down, nobody could ask.
  if (link.upMs < Math.min(abandonedMs, keptMs)) return;
  for (const id of await records.olderThan("ended", keptMs, MOST_IDS_PER_SWEEP))
    if (await records.expire(id, keptMs)) await cluster.tidy(id);
  if (link.upMs < abandonedMs) return;
  for (const id of await records.olderThan("polled", abandonedMs, MOST_IDS_PER_SWEEP))
    await cluster.end(id, { status: "canceled", reason: ABANDONED });
}

async function reissueTickets(cluster: Cluster): Promise<void> {
  for (const id of await cluster.records.olderThan("unfinished", REPAIR_INTERVAL_MS, OLDEST_JOBS_CHECKED)) {
    const record = await cluster.records.peek(id);
    if (record?.isReadable && !(await cluster.queues[record.lane].getJob(id)))
      await cluster.issueTicket(id, record.lane);
  }
}

async function clearStrayFiles(cluster: Cluster): Promise<void> {
  for await (const id of cluster.folder.untouchedIds(STRAY_AFTER_MS)) await cluster.tidy(id);
}
