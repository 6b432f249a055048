/** How far a shipped system may be from PROJ, by the system's name. */
export function toleranceM(name: string) {
  // PROJ keeps Robinson's table in single precision: a part in 2²⁴ of the map's 17,000 km is a metre.
  return /Robinson/.test(name) ? { projection: 1, wholeWay: 1 } : { projection: 0.01, wholeWay: 0.05 };
}
