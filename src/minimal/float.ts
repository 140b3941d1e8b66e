type WriteFloat = (val: number, buf: Uint8Array, pos: number) => void;
type ReadFloat = (buf: Uint8Array, pos: number) => number;
type Layout = `${"Float" | "Double"}${"LE" | "BE"}`;

export type FloatAccess = Record<`write${Layout}`, WriteFloat> & Record<`read${Layout}`, ReadFloat>;

/** Adds `readFloatLE`, `writeDoubleBE` and the rest to `target`. They also work on plain arrays. */
export function addFloatAccess<Target extends object>(target: Target): Target & FloatAccess {
  const scratch = new DataView(new ArrayBuffer(8));
  const access = target as Target & FloatAccess;
  for (const kind of ["Float", "Double"] as const) {
    for (const order of ["LE", "BE"] as const) {
      const size = kind === "Float" ? 4 : 8;
      const little = order === "LE";
      (access as FloatAccess)[`write${kind}${order}`] = (val, buf, pos) => {
        if (size === 4) scratch.setFloat32(0, val, little);
        else scratch.setFloat64(0, val, little);
        for (let i = 0; i < size; i++) buf[pos + i] = scratch.getUint8(i);
      };
      (access as FloatAccess)[`read${kind}${order}`] = (buf, pos) => {
        for (let i = 0; i < size; i++) scratch.setUint8(i, buf[pos + i]);
        return size === 4 ? scratch.getFloat32(0, little) : scratch.getFloat64(0, little);
      };
    }
  }
  return access;
}
