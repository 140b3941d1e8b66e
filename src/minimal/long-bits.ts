import { halves, joinLong, joinNumber, splitCoerced, zigzagDecodeHalves, zigzagEncodeHalves } from "../wire/int64.js";
import { useLong } from "../wire/long.js";
import { joinHash, splitHash } from "../wire/map-keys.js";
import type { LongLike } from "../wire/settings.js";
import type { LongInput } from "../wire/writer.js";

/** A 64-bit value as two unsigned halves. */
export class LongBits {
  lo: number;
  hi: number;

  static zero: LongBits = /* @__PURE__ */ new LongBits(0, 0);
  static zeroHash = "\0\0\0\0\0\0\0\0";

  constructor(lo: number, hi: number) {
    this.lo = lo >>> 0;
    this.hi = hi >>> 0;
  }

  static fromNumber(value: number): LongBits {
    return LongBits.from(value);
  }

  static from(value: LongInput): LongBits {
    splitCoerced(value);
    return fromHalves();
  }

  /** From the eight characters that `toHash` gives. */
  static fromHash(hash: string): LongBits {
    splitHash(hash);
    return fromHalves();
  }

  /** Rounds beyond 2^53. */
  toNumber(unsigned?: boolean): number {
    return joinNumber(this.lo, this.hi | 0, !!unsigned);
  }

  /** A `Long`, or a plain object of its shape when `util.Long` is unset. */
  toLong(unsigned?: boolean): LongLike {
    useLong();
    const parts = { low: this.lo | 0, high: this.hi | 0, unsigned: !!unsigned };
    const long = joinLong(parts.low, parts.high, parts.unsigned);
    return typeof long === "number" ? parts : long;
  }

  toHash(): string {
    return joinHash(this.lo, this.hi);
  }

  /** Zig-zag encodes in place. */
  zzEncode(): LongBits {
    return transform(this, zigzagEncodeHalves);
  }

  /** Zig-zag decodes in place. */
  zzDecode(): LongBits {
    return transform(this, zigzagDecodeHalves);
  }

  /** The size as a varint. */
  length(): number {
    return Math.ceil((this.hi ? 64 - Math.clz32(this.hi) : 32 - Math.clz32(this.lo | 1)) / 7);
  }
}

function fromHalves(): LongBits {
  return halves.low || halves.high ? new LongBits(halves.low, halves.high) : LongBits.zero;
}

function transform(bits: LongBits, change: () => void): LongBits {
  halves.low = bits.lo | 0;
  halves.high = bits.hi | 0;
  change();
  bits.lo = halves.low >>> 0;
  bits.hi = halves.high >>> 0;
  return bits;
}
