export const POINTS_PER_INCH = 72;
export const METRES_PER_INCH = 0.0254;
export const METRES_PER_POINT = METRES_PER_INCH / POINTS_PER_INCH;
export const RADIANS_PER_DEGREE = Math.PI / 180;
/** The screen pixel that OGC standards measure scales by. */
export const OGC_METRES_PER_PIXEL = 0.00028;

/** Gives back the 30 that a user wrote, and not the 29.999999999999996 that its radians divide to. */
export function roundedDegrees(angleRad: number): number {
  return Number((angleRad / RADIANS_PER_DEGREE).toPrecision(15));
}
