import { readFileSync } from "node:fs";
import { packageFile } from "../package-root.js";

/** A byte offset into a kernel module's memory. */
export type Address = number;

const PAGE_BYTES = 65536;
/** V8 collects garbage after each growth, so the memory grows in a few large steps. */
const MOST_SPARE_BYTES = 2 ** 28;
const ALIGNMENT_BYTES = 64;
/** Kernels may read and write one vector past the end of a block, which spares them scalar tails. */
const SLACK_BYTES = 64;

/**
 * Hands out a kernel module's memory. The kernels own no heap: they work on the addresses they are given.
 * Growing the memory empties every view of it, so take views after the last allocation and do not keep them.
 */
export class KernelMemory {
  readonly #memory: WebAssembly.Memory;
  readonly #start: Address;
  readonly #capacityByAddress = new Map<Address, number>();
  readonly #releasedByCapacity = new Map<number, Address[]>();
  #next: Address;

  constructor(memory: WebAssembly.Memory) {
    this.#memory = memory;
    // What the module starts with holds its constants.
    this.#start = this.#next = memory.buffer.byteLength + SLACK_BYTES;
  }

  /** The block holds whatever was there before. */
  allocate(byteCount: number): Address {
    // Powers of two make released blocks fit again. Pages that are never touched cost nothing.
    const capacity = 2 ** Math.ceil(Math.log2(Math.max(byteCount, ALIGNMENT_BYTES)));
    const reused = this.#releasedByCapacity.get(capacity)?.pop();
    if (reused !== undefined) return reused;

    const address = this.#next;
    const end = address + capacity + SLACK_BYTES;
    const missingBytes = end - this.#memory.buffer.byteLength;
    if (missingBytes > 0)
      this.#memory.grow(Math.ceil((missingBytes + Math.min(end, MOST_SPARE_BYTES)) / PAGE_BYTES));
    this.#next = end;
    this.#capacityByAddress.set(address, capacity);
    return address;
  }

  release(...addresses: Address[]): void {
    for (const address of addresses) {
      const capacity = this.#capacityByAddress.get(address)!;
      const released = this.#releasedByCapacity.get(capacity) ?? [];
      this.#releasedByCapacity.set(capacity, released);
      released.push(address);
    }
  }

  /** Takes back every block. */
  reset(): void {
    this.#next = this.#start;
    this.#capacityByAddress.clear();
    this.#releasedByCapacity.clear();
  }

  /** A new block that holds a copy. */
  store(bytes: Uint8Array): Address {
    const address = this.allocate(bytes.length);
    this.bytes(address, bytes.length).set(bytes);
    return address;
  }

  bytes(address: Address, count: number): Uint8Array {
    return new Uint8Array(this.#memory.buffer, address, count);
  }

  doubles(address: Address, count: number): Float64Array {
    return new Float64Array(this.#memory.buffer, address, count);
  }
}

/** A new instance of one of the modules built from assembly/, with a memory of its own. */
export function loadKernels<Functions>(name: "raster" | "geodesy"): {
  call: Functions;
  memory: KernelMemory;
} {
  const module = new WebAssembly.Module(readFileSync(packageFile("dist", "kernels", `${name}.wasm`)));
  const { exports } = new WebAssembly.Instance(module);
  return { call: exports as Functions, memory: new KernelMemory(exports.memory as WebAssembly.Memory) };
}
