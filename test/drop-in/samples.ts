import Long from "long";

const INT32 = [0, 1, -1, 127, 128, 2 ** 31 - 1, -(2 ** 31)];
const UINT32 = [0, 1, 16384, 2 ** 32 - 1];
const INT64 = [0, 1, -1, 2 ** 53 - 1, Long.MAX_VALUE, Long.MIN_VALUE, Long.ZERO];
const UINT64 = [0, 300, 2 ** 40, Long.MAX_UNSIGNED_VALUE];
const FLOAT = [0, 1.5, -0.1, 1e30, Number.NaN, Number.NEGATIVE_INFINITY];

const SCALARS = {
  ...{ int32: INT32, sint32: INT32, sfixed32: INT32, uint32: UINT32, fixed32: UINT32 },
  ...{ int64: INT64, sint64: INT64, sfixed64: INT64, uint64: UINT64, fixed64: UINT64 },
  float: FLOAT,
  double: FLOAT,
  bool: [false, true],
  string: ["", "a", "héllo", "日本語😀", "x".repeat(130)],
  bytes: [Buffer.alloc(0), Buffer.of(0, 255), Buffer.alloc(130, 7)],
};

const WRONG = ["text", 1.5, 77, true, {}, [], [null], ["text"], [{}], [1.5], { key: 1.5 }, { 1: "text" }, { 1: {} }];

/** Repeatable values for the types of protobuf.js. */
export function sampler(seed: number) {
  let state = seed;
  const below = (limit: number) => ((state = (Math.imul(state, 1664525) + 1013904223) >>> 0) >>> 8) % limit;
  const oneOf = (list) => list[below(list.length)];

  function single(field, depth: number) {
    const { resolvedType } = field;
    if (!resolvedType) return oneOf(SCALARS[field.type]);
    return resolvedType.values ? oneOf(Object.values(resolvedType.values)) : sample(resolvedType, depth + 1);
  }

  function sample(type, depth = 0) {
    const message = {};
    const chosen = type.oneofsArray.map((oneof) => oneOf(oneof.fieldsArray));
    for (const field of type.fieldsArray) {
      if (!field.required && (depth > 2 || below(depth + 4) > 2 || (field.partOf && !chosen.includes(field)))) continue;
      const some = () => Array.from({ length: below(3) }, () => single(field, depth));
      if (field.map)
        message[field.name] = Object.fromEntries(some().map((value) => [oneOf(SCALARS[field.keyType]), value]));
      else message[field.name] = field.repeated ? some() : single(field, depth);
    }
    return message;
  }

  /** Gives one field, at any depth, a value that probably does not fit. */
  function spoil(type, message) {
    const field = oneOf(type.fieldsArray);
    if (!field) return message;
    const inner = !field.repeated && !field.map && field.resolvedType?.fields && message[field.name];
    return { ...message, [field.name]: inner && below(2) ? spoil(field.resolvedType, inner) : oneOf(WRONG) };
  }

  return { sample, spoil };
}
