import { ClusterWorker } from "../jobs/cluster/cluster-worker.js";
import { packageFile } from "../package-root.js";
import { AppFolder } from "../server/app-folder.js";

export interface WorkerArguments {
  readonly redis: string;
  readonly apps?: string;
  readonly data: string;
  readonly monitorPort?: number;
  readonly host: string;
}

export async function runWorker({
  redis,
  apps = packageFile("templates"),
  data,
}: WorkerArguments): Promise<void> {
  const folder = new AppFolder(apps);
  const worker = new ClusterWorker(redis, { data, configPathOf: (app) => folder.configPath(app) });
  for (const name of ["SIGINT", "SIGTERM", "SIGHUP"])
    process.once(name, () => void worker.drain().finally(() => process.exit(0)));
  await worker.started();
  console.log("truescale is waiting for jobs");
}
