import { smallJobMiB } from "./job-cost.js";
import { Renderer } from "./renderer.js";

const SPARE_IDLE_MS = 30_000;
const LAST_IDLE_MS = 10 * 60_000;

/** Keeps renderers warm between jobs, and ends those that only hold memory. */
export class RendererPool {
  readonly #all = new Set<Renderer>();
  /** The one used last is last. */
  readonly #idle = new Map<Renderer, NodeJS.Timeout>();
  /** A process seldom gives memory back, so one that has grown is replaced. */
  readonly #mostIdleMiB = 1.5 * smallJobMiB();
  #isClosed = false;

  /** The others that are idle are ended as far as they take more than `freeMiB`. */
  take(freeMiB: number): Renderer {
    const idle = [...this.#idle.keys()].filter(({ isAlive }) => isAlive);
    const renderer = idle.pop() ?? this.#start();
    this.#wake(renderer);
    let idleMiB = 0;
    for (const other of idle.reverse()) {
      idleMiB += other.memoryMiB;
      if (idleMiB > freeMiB) other.kill();
    }
    return renderer;
  }

  giveBack(renderer: Renderer): void {
    if (renderer.memoryMiB > this.#mostIdleMiB) renderer.kill();
    if (renderer.isAlive) this.#rest(renderer, SPARE_IDLE_MS);
  }

  async close(): Promise<void> {
    this.#isClosed = true;
    for (const renderer of this.#all) renderer.kill();
    await Promise.all([...this.#all].map(({ death }) => death));
  }

  #start(): Renderer {
    if (this.#isClosed) throw new Error("the renderers are closed");
    const renderer = new Renderer();
    this.#all.add(renderer);
    void renderer.death.then(() => {
      this.#all.delete(renderer);
      this.#wake(renderer);
    });
    return renderer;
  }

  #rest(renderer: Renderer, idleMs: number): void {
    const retire = (): void => {
      this.#wake(renderer);
      if (this.#idle.size === 0 && idleMs < LAST_IDLE_MS) this.#rest(renderer, LAST_IDLE_MS);
      else renderer.kill();
    };
    this.#idle.set(renderer, setTimeout(retire, idleMs).unref());
  }

  #wake(renderer: Renderer): void {
    clearTimeout(this.#idle.get(renderer));
    this.#idle.delete(renderer);
  }
}
