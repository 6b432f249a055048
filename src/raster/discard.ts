import { MessageChannel } from "node:worker_threads";

const { port1: nowhere } = new MessageChannel();
nowhere.close();

/**
 * Frees a buffer now. The collector sees only its small handle and lets many megabytes pile up on each thread.
 * A transfer to a closed port takes the memory and drops it.
 */
export function discard(buffer: ArrayBuffer): void {
  nowhere.postMessage(null, [buffer]);
}

/** The spare buffer if it is large enough, since the first touch of each new page costs more than filling it does. */
export function bufferFor(byteCount: number, spare: ArrayBuffer | undefined): ArrayBuffer {
  if (spare && spare.byteLength >= byteCount) return spare;
  if (spare) discard(spare);
  // The next band's needs will be much the same.
  return new ArrayBuffer(Math.ceil(1.25 * byteCount));
}
