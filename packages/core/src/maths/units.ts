/** From the fractional units of options and readings to the whole ones that the engine computes in. */

/** Milliseconds in an hour. */
export const MS_PER_HOUR = 3600000;

/** Whatever is converted stops here, which leaves a little room within 32 bits. */
const LARGEST = 2100000000;

function rounded(value: number): number {
  return Math.max(-LARGEST, Math.min(Math.floor(value + 0.5), LARGEST)) | 0;
}

/**
 * Millivolts or milliamperes as whole microvolts or microamperes.
 *
 * @example
 * ```ts
 * console.log(micro(4.2)); // 4200
 * ```
 */
export function micro(milli: number): number {
  return rounded(milli * 1000);
}

/**
 * Degrees as whole hundredths of a degree.
 *
 * @example
 * ```ts
 * console.log(centi(24.5)); // 2450
 * ```
 */
export function centi(degrees: number): number {
  return rounded(degrees * 100);
}
