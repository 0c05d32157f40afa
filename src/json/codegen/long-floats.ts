// Floats of 16 digits and more, to and from decimal. The engine's own conversions take several times as long. These
// work with twice a float's precision, and give up where even that leaves a doubt about the last digit.
import { DOT, ZERO } from './characters';

/** Each is exact. */
export const POWERS_OF_TEN = /* @__PURE__ */ Float64Array.from({ length: 23 }, (_, power) => Number(`1e${power}`));

/** Far more than the error of the arithmetic here. */
const DOUBT = 1e-9;

/** The float nearest to the digits from `start` to `end`, of which `places` follow a point. NaN if in doubt. */
export function nearestFloat(bytes: Uint8Array, start: number, end: number, places: number): number {
  if (end - start >= POWERS_OF_TEN.length) return NaN;
  let head = 0;
  let tail = 0;
  let shift = 1;
  for (let at = start; at < end; at++) {
    if (bytes[at] === DOT) continue;
    if (head < 1e14) head = head * 10 + (bytes[at]! - ZERO);
    else {
      tail = tail * 10 + (bytes[at]! - ZERO);
      shift *= 10;
    }
  }
  const scale = POWERS_OF_TEN[places]!;
  const rough = (head * shift) / scale;
  const remainder = head * shift - rough * scale - errorOfProduct(rough, scale);
  const correction = (remainder + (errorOfProduct(head, shift) + tail)) / scale;
  const nearest = rough + correction * (1 + DOUBT);
  return nearest === rough + correction * (1 - DOUBT) ? nearest : NaN;
}

/**
 * The shortest decimal that is read as this positive float, as its distance in hundredths from `Math.floor(size * scale)`,
 * which must have 15 digits. NaN if in doubt.
 */
export function shortestHundredths(size: number, scale: number): number {
  const scaled = size * scale;
  const exact = (scaled - Math.floor(scaled) + errorOfProduct(size, scale)) * 100;
  // Rump's way to find the highest bit of a float.
  const raised = size * (2 ** 52 + 1);
  const powerOfTwo = raised - raised * (1 - 2 ** -53);
  // Below a power of two the floats lie twice as close.
  if (powerOfTwo === size) return NaN;
  const reach = powerOfTwo * 2 ** -53 * scale * 100;
  for (let step = 100; step >= 1; step /= 10) {
    const candidate = Math.floor(exact / step + 0.5) * step;
    const distance = Math.abs(candidate - exact);
    if (distance < reach + DOUBT) return distance < Math.min(reach, step / 2) - DOUBT ? candidate : NaN;
  }
  return NaN;
}

/** What rounding took from `a * b`, exactly. It is Dekker's method: halves of 26 bits multiply without loss. */
function errorOfProduct(a: number, b: number): number {
  const aHigh = a * 0x800_0001 - (a * 0x800_0001 - a);
  const bHigh = b * 0x800_0001 - (b * 0x800_0001 - b);
  return aHigh * bHigh - a * b + aHigh * (b - bHigh) + (a - aHigh) * bHigh + (a - aHigh) * (b - bHigh);
}
