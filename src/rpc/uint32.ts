// Big-endian, as in every frame header. A DataView for each frame would cost more than the frame.

export function writeUint32(bytes: Uint8Array, offset: number, value: number): Uint8Array {
  for (let index = 0; index < 4; index++) bytes[offset + index] = value >>> (24 - 8 * index);
  return bytes;
}

export function readUint32(bytes: Uint8Array, offset: number): number {
  return ((bytes[offset] << 24) | (bytes[offset + 1] << 16) | (bytes[offset + 2] << 8) | bytes[offset + 3]) >>> 0;
}
