import { readFileSync } from "node:fs";
import { packageFile } from "../package-root.js";

/** A byte offset into a kernel module's memory. */
export type Address = number;

const PAGE_BYTES = 65536;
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
  #next: Address;

  constructor(memory: WebAssembly.Memory) {
    this.#memory = memory;
    // What the module starts with holds its constants.
    this.#start = this.#next = memory.buffer.byteLength + SLACK_BYTES;
  }

  /** The block holds whatever was there before. */
  allocate(byteCount: number): Address {
    const address = this.#next;
    const end = address + Math.ceil((byteCount + SLACK_BYTES) / ALIGNMENT_BYTES) * ALIGNMENT_BYTES;
    const missingBytes = end - this.#memory.buffer.byteLength;
    if (missingBytes > 0) this.#memory.grow(Math.ceil(missingBytes / PAGE_BYTES));
    this.#next = end;
    return address;
  }

  /** Takes back every block. */
  reset(): void {
    this.#next = this.#start;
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
