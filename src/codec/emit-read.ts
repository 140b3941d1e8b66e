import { isLongType, isUnsigned } from "../plan/fields.js";
import { type HelperName, reader64Name, type Slot, widthOf } from "./choices.js";
import { type Code, js } from "./code.js";
import type { EmitScope } from "./emit-scope.js";

/** How to read one scalar. */
export interface Read {
  /** Statements that move `pos` past it. */
  advance: Code;
  /** Then its value. */
  value: Code;
  /** Or whether it is not the zero value. */
  isSet: Code;
}

/** Sets `name` to the varint at `pos`, and moves past it. One byte is read in line. */
export function emitVarint(scope: EmitScope, name: Code, reader: HelperName, wide?: Code): Code {
  return js`${name} = bytes[pos++];
if (${name} > 127) {
pos = ${scope.helper(reader)}(bytes, pos - 1) | 0;
${name} = ${wide ?? js`${scope.helper("halves")}.low | 0`};
}`;
}

/** Reads a length into `size`, and checks that so many bytes are left before `limit`. */
export function emitLength(scope: EmitScope, limit: Code): Code {
  return js`let ${emitVarint(scope, js`size`, "readLength")}
if (!(size <= ${limit} - pos)) throw ${scope.helper("truncated")}(pos, size, ${limit});`;
}

export function emitRead(scope: EmitScope, { type, join, validateUtf8 }: Slot, limit: Code): Read {
  if (type === "string" || type === "bytes") {
    const value =
      type === "string"
        ? js`${scope.helper("stringAt")}(bytes, pos - size, size, ${validateUtf8})`
        : js`${scope.helper("bytesAt")}(bytes, pos - size, size)`;
    return { advance: js`${emitLength(scope, limit)}\npos += size;`, value, isSet: js`size` };
  }
  if (isLongType(type)) {
    const halves = scope.helper("halves");
    return {
      advance: js`pos = ${scope.helper(reader64Name(type))}(bytes, pos) | 0;`,
      value: js`${scope.helper(join)}(${halves}.low, ${halves}.high, ${isUnsigned(type)})`,
      isSet: js`${halves}.low || ${halves}.high`,
    };
  }
  const word = js`word`;
  const value = isUnsigned(type) ? js`word >>> 0` : word;
  const width = widthOf(type);
  if (width) {
    const reader = type === "double" ? "doubleAt" : type === "float" ? "floatAt" : "int32At";
    const advance = js`const word = ${scope.helper(reader)}(bytes, pos);\npos += ${width};`;
    return { advance, value, isSet: reader === "int32At" ? word : js`word !== 0 || 1 / word < 0` };
  }
  if (type === "bool") {
    const halves = scope.helper("halves");
    const advance = js`let ${emitVarint(scope, word, "readVarint", js`${halves}.low | ${halves}.high`)}`;
    return { advance, value: js`word !== 0`, isSet: word };
  }
  const advance = js`let ${emitVarint(scope, word, "readVarint")}`;
  return { advance, value: type === "sint32" ? js`(word >>> 1) ^ -(word & 1)` : value, isSet: word };
}

/** The value of a key or a scalar that a map entry leaves out. */
export function emitZero(scope: EmitScope, { type, join }: Slot): Code {
  if (isLongType(type)) return join === "joinHashKey" ? js`"0"` : js`${scope.helper(join)}(0, 0, ${isUnsigned(type)})`;
  if (type === "bytes") return js`${scope.helper("bytesAt")}(bytes, pos, 0)`;
  return js`${type === "string" ? "" : type === "bool" ? false : 0}`;
}
