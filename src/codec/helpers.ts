// What the code in a generated module may call. `tagwire/runtime` exports these, so each is a compatibility promise.

export { hasOwn, setOwn } from "../plan/fields.js";
export { halves, int32At, joinBigInt, joinLong, joinNumber, joinString } from "../wire/int64.js";
export { UNKNOWN_TEXT } from "../wire/unknown.js";
export { decoding } from "./decoding.js";
export { misfit, missingRequired, oneofConflict, tooDeep, truncated, withinField, withinTag } from "./fault.js";
export { boolKey, integerKey, keepSparse, keysOf } from "./map-keys.js";
export {
  bytesAt,
  countRun,
  doubleAt,
  floatAt,
  readFixed64,
  readLength,
  readTag,
  readVarint,
  readZigzag64,
} from "./read.js";
export { readBools, readFixedInts, readFloats, readInts, readLongs, readSints, withRun } from "./read-packed.js";
export { stringAt } from "./read-text.js";
export { auditLater } from "./required.js";
export { skipValue, unfinished } from "./skip.js";
export { keepDeclared, keepUnknownCheaply, writeUnknowns } from "./unknown.js";
export {
  asList,
  checkMessage,
  isZero64,
  writeBool,
  writeBytes,
  writeDouble,
  writeFixed32,
  writeFixed64,
  writeFloat,
  writeInt32,
  writeInt64,
  writeSfixed32,
  writeSfixed64,
  writeSint32,
  writeSint64,
  writeUint32,
  writeUint64,
  writeVarint,
} from "./write.js";
export { writeString } from "./write-text.js";
