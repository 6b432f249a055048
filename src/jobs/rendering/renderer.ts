import { fork, type ChildProcess } from "node:child_process";
import type { Socket } from "node:net";
import type { PrintResult } from "../../app/job-thread.js";
import { packageFile } from "../../package-root.js";
import { messageOf, type Outcome } from "../../print-error.js";
import type { RendererNews, RenderTask } from "./renderer-messages.js";

const KEPT_OUTPUT_CHARACTERS = 2000;

export interface Death {
  /** Such as "SIGSEGV" or "status 1". */
  readonly cause: string;
  readonly lastOutput: string;
}

/** The service's end of one child process. */
export class Renderer {
  /** Never rejects. */
  readonly death: Promise<Death>;
  memoryMiB = 0;
  isAlive = true;
  readonly #child: ChildProcess;
  #task?: { onNews: (news: RendererNews) => void; settle: (end: Outcome<PrintResult> | Death) => void };

  constructor() {
    this.#child = fork(packageFile("dist", "thread-renderer.js"), {
      // The host's other flags, such as --inspect or a test runner's loader, are not meant for renderers.
      execArgv: process.execArgv.filter((flag) => /^--max[-_](old|semi)[-_]space[-_]size=/.test(flag)),
      stdio: ["ignore", "ignore", "pipe", "ipc"],
    });
    let lastOutput = "";
    this.#child.stderr?.on("data", (chunk: Buffer) => {
      lastOutput = (lastOutput + chunk.toString()).slice(-KEPT_OUTPUT_CHARACTERS);
    });
    (this.#child.stderr as Socket | null | undefined)?.unref();
    this.#child.on("message", (news: RendererNews) => {
      this.memoryMiB = news.memoryMiB;
      this.#task?.onNews(news);
      if (news.outcome) this.#task?.settle(news.outcome);
    });
    this.death = new Promise((resolve) => {
      const end = (cause: string): void => {
        this.isAlive = false;
        resolve({ cause, lastOutput });
        this.#task?.settle({ cause, lastOutput });
      };
      this.#child.on("exit", (status, signal) => end(signal ?? `status ${status}`));
      this.#child.on("error", (error) =>
        this.#child.pid === undefined ? end(messageOf(error)) : this.kill(),
      );
    });
    this.#keepServiceAlive(false);
  }

  async render(
    task: RenderTask,
    onNews: (news: RendererNews) => void,
  ): Promise<Outcome<PrintResult> | Death> {
    this.#keepServiceAlive(true);
    const end = await new Promise<Outcome<PrintResult> | Death>((settle) => {
      this.#task = { onNews, settle };
      if (this.#child.connected) this.#child.send(task);
      else void this.death.then(settle);
    });
    this.#task = undefined;
    this.#keepServiceAlive(!this.isAlive);
    return end;
  }

  /** The one way to stop work that also reaches into native code and SQLite. */
  kill(): void {
    this.isAlive = false;
    this.#child.ref();
    if (this.#child.pid !== undefined) this.#child.kill("SIGKILL");
  }

  #keepServiceAlive(isKept: boolean): void {
    this.#child[isKept ? "ref" : "unref"]();
    this.#child.channel?.unref();
  }
}
