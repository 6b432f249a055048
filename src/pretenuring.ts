import { setFlagsFromString } from "node:v8";

/**
 * In about one fill of four, V8 takes a band's short-lived objects for lasting ones, and a long report then takes
 * three times the memory. The flag is the whole process's, and makes threads start a tenth of a second later, so it is
 * neither for the library nor for a single map.
 */
export function stopPretenuring(): void {
  setFlagsFromString("--no-allocation-site-pretenuring");
}
