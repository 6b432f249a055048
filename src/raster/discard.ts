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
