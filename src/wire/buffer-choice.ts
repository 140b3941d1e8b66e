import { NodeBuffer } from "./buffers.js";

/** @internal Behind `util.Buffer`: with `null`, readers and writers treat Node as a browser. */
export const bufferChoice: { Buffer: BufferConstructor | null } = { Buffer: NodeBuffer ?? null };

export function newBuffer(sizeOrBytes: number | ArrayLike<number> = 0): Uint8Array {
  const { Buffer } = bufferChoice;
  if (!Buffer) return new Uint8Array(sizeOrBytes as number);
  return typeof sizeOrBytes === "number" ? Buffer.allocUnsafe(sizeOrBytes) : Buffer.from(sizeOrBytes as number[]);
}
