import { VIEW_VALUES } from "./read-lists.js";
import { fitsFloat } from "./write.js";

/**
 * Writes the last values of a long list of floats or doubles so that they end at `end`, and returns how many are left.
 * It stops at one that does not fit, for the ordinary writer to deal with.
 */
export function writeFloats(bytes: Uint8Array, end: number, width: number, list: ArrayLike<unknown>): number {
  let left = list.length;
  const size = left * width;
  if (left < VIEW_VALUES || size > end) return left;
  const view = new DataView(bytes.buffer, bytes.byteOffset + end - size, size);
  for (; left > 0; left--) {
    const value = list[left - 1];
    if (width === 4 && fitsFloat(value)) view.setFloat32(left * 4 - 4, value, true);
    else if (width === 8 && typeof value === "number") view.setFloat64(left * 8 - 8, value, true);
    else break;
  }
  return left;
}
