// Keeps a job's answers, so that each URL is fetched once. The newest are in memory, and the rest in a file.
import { createHash, randomUUID } from "node:crypto";
import { closeSync, openSync, readSync, unlinkSync, writeSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import type { Resource } from "./resource.js";

export interface CacheLimits {
  readonly memoryBytes: number;
  readonly fileBytes: number;
}

interface Spilled extends Omit<Resource, "bytes"> {
  readonly offset: number;
  readonly length: number;
}

const LIMITS: CacheLimits = { memoryBytes: 8 * 2 ** 20, fileBytes: 2 * 2 ** 30 };
/** About what the objects around an answer's bytes take. */
const OVERHEAD_BYTES = 400;

export class AnswerCache {
  readonly #limits: CacheLimits;
  readonly #signal: AbortSignal;
  /** A failure stays here, and is not tried anew by each layer or page. */
  readonly #underway = new Map<string, Promise<Resource>>();
  /** Oldest first. */
  readonly #inMemory = new Map<string, Resource>();
  readonly #spilled = new Map<string, Spilled>();
  #memoryBytes = 0;
  #fileBytes = 0;
  #file?: number;

  /** The file is closed when the signal aborts, as it does at the end of every job. */
  constructor(signal: AbortSignal, limits = LIMITS) {
    this.#signal = signal;
    this.#limits = limits;
  }

  /** `request` holds all that the answer depends on. */
  get(request: string, fetch: () => Promise<Resource>): Promise<Resource> {
    this.#signal.throwIfAborted();
    // A WMS address can be larger than its tile.
    const key = createHash("sha256").update(request).digest("base64");
    const known = this.#underway.get(key) ?? this.#inMemory.get(key) ?? this.#readBack(key);
    if (known) return Promise.resolve(known);
    const fetched = fetch().then((resource) => {
      this.#underway.delete(key);
      this.#keep(key, resource);
      return resource;
    });
    this.#underway.set(key, fetched);
    return fetched;
  }

  #keep(key: string, resource: Resource): void {
    this.#inMemory.set(key, resource);
    this.#memoryBytes += resource.bytes.length + OVERHEAD_BYTES;
    for (const [oldKey, old] of this.#inMemory) {
      if (this.#memoryBytes <= this.#limits.memoryBytes) break;
      this.#inMemory.delete(oldKey);
      this.#memoryBytes -= old.bytes.length + OVERHEAD_BYTES;
      this.#spill(oldKey, old);
    }
  }

  #spill(key: string, { bytes, ...rest }: Resource): void {
    const [offset, { length }] = [this.#fileBytes, bytes];
    if (this.#signal.aborted || offset + length > this.#limits.fileBytes) return;
    try {
      this.#file ??= this.#openFile();
      if (writeSync(this.#file, bytes, 0, length, offset) < length) throw new Error("the disk is full");
      this.#spilled.set(key, { ...rest, offset, length });
      this.#fileBytes += length;
    } catch {
      // A full or read-only disk costs only a second download.
      this.#fileBytes = Infinity;
    }
  }

  /** It loses its name at once, so that not even a killed process leaves it behind. */
  #openFile(): number {
    const path = join(tmpdir(), `truescale-${randomUUID()}.answers`);
    const file = openSync(path, "wx+", 0o600);
    this.#signal.addEventListener("abort", () => closeSync(file));
    unlinkSync(path);
    return file;
  }

  #readBack(key: string): Resource | undefined {
    const spilled = this.#spilled.get(key);
    if (!spilled) return undefined;
    const { offset, length, ...rest } = spilled;
    const bytes = Buffer.allocUnsafeSlow(length);
    return readSync(this.#file!, bytes, 0, length, offset) === length ? { ...rest, bytes } : undefined;
  }
}
