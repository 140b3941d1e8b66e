import Long from "long";
import type { Dice } from "./dice.js";
import { HOSTILE_NAMES, NO_PRIMITIVE } from "./hostile.js";

/** Where lengths grow by a byte, short loops give way to native calls, and the encoder changes or outgrows a buffer. */
const BOUNDARIES = [24, 36, 48, 128, 256, 341, 1024, 1365, 4095, 16_384, 43_690, 131_072];
const TEXTS = [...HOSTILE_NAMES, "é", "日本語", "😀", "\0", "a_b", "a\nb"];
const FLOATS = [0, -0, 1, 0.1, -1.5, 1e-45, 3e38, 2 ** 53, Number.NaN, Infinity, -Infinity];

const WRONG = [
  ...[null, undefined, true, 0, -1, 1.5, 2 ** 32, 2 ** 64, 1e300, Number.NaN, 0n, -1n, 2n ** 70n],
  ...["", "a", "12", "-0", "1e3", "AQ==", "\ud800", "9".repeat(30), [], [1], ["a"], [null], [[]], [{}], new Array(3)],
  ...[{}, { length: 2 ** 31 }, { length: -1 }, { low: 1, high: "a" }, { a: null }, { 1: 1 }, Long.NEG_ONE],
  ...[new Uint8Array(3), new Float64Array([1.5]), new BigInt64Array(1), new ArrayBuffer(2), new Date(0), new Map()],
  ...[new DataView(new ArrayBuffer(2)), Object("a"), Object(1), Object.create(null), Symbol.iterator, () => 1],
  ...[NO_PRIMITIVE, [1n]],
];

export interface Temper {
  /** One value in this many is of the wrong kind. */
  wrong?: number;
  /** Whether one string, run of bytes or list may be as long as a buffer. */
  large?: boolean;
}

/** Makes plain objects for message types. */
export class Values {
  constructor(
    private readonly dice: Dice,
    private readonly temper: Temper = {},
  ) {}

  message(plan, depth = 3): any {
    const { dice } = this;
    const known = this.wellKnown(plan.fullName);
    if (known) return known;
    const message = {};
    const oneofs = new Set();
    for (const field of plan.fields) {
      const wanted = dice.integer(0, plan.fields.length) < 4 && (depth > 0 || !field.message);
      if (field.presence !== "required" && (!wanted || oneofs.has(field.oneof ?? field))) continue;
      oneofs.add(field.oneof);
      message[field.property] = this.orWrong(() => this.field(field, depth - 1));
    }
    return message;
  }

  private wellKnown(name: string): object | undefined {
    if (name === "google.protobuf.FieldMask") return { paths: ["a_b.c"] };
    if (/^google.protobuf.(Duration|Timestamp)$/.test(name)) return { seconds: this.dice.integer(0, 2e9), nanos: 1000 };
    if (name !== "google.protobuf.Any") return undefined;
    const url = "type.googleapis.com/known.Known";
    return { typeUrl: url, type_url: url, value: Uint8Array.of(0x12, 2, 8, 1) };
  }

  private orWrong(make: () => unknown): unknown {
    return this.temper.wrong && this.dice.oneIn(this.temper.wrong) ? this.dice.pick(WRONG) : make();
  }

  private size(usual: number, longest = Infinity): number {
    const { dice, temper } = this;
    if (!temper.large || dice.oneIn(2)) return dice.integer(0, usual);
    temper.large = false;
    const limit = Math.min(longest, dice.oneIn(10) ? Infinity : 4095);
    return Math.max(0, dice.pick(BOUNDARIES.filter((size) => size <= limit)) + dice.integer(-30, 4));
  }

  private field(field, depth: number): unknown {
    const one = () => {
      if (field.message) return this.message(field.message, depth);
      return field.enum ? this.dice.pick<any>(field.enum.values).number : this.scalar(field.type);
    };
    if (field.shape === "singular") return one();
    const items = Array.from({ length: field.message ? this.dice.integer(0, 2) : this.size(4, 4095) }, () =>
      this.orWrong(one),
    );
    if (field.shape === "list") return items;
    const key = () => this.scalar(this.temper.wrong && this.dice.oneIn(this.temper.wrong) ? "string" : field.keyType);
    return Object.fromEntries(items.slice(0, 130).map((item) => [key(), item]));
  }

  private scalar(type: string): unknown {
    const { dice } = this;
    if (type === "bool") return dice.oneIn(2);
    if (type === "float" || type === "double") return dice.pick(FLOATS);
    if (type === "bytes") return new Uint8Array(this.size(5)).fill(dice.integer(0, 255));
    if (type === "string")
      return dice.pick(["a", "a", "é", "語"]).repeat(this.size(2)) + dice.pick(["", dice.pick(TEXTS)]);
    const width = Number(type.slice(-2));
    const cut = /^[uf]/.test(type) ? BigInt.asUintN : BigInt.asIntN;
    const value = cut(width, BigInt(`0x${dice.hex(16)}`)) >> BigInt(dice.integer(0, width));
    return width === 64 ? value : Number(value);
  }
}
