import { util } from "../../minimal/util.js";
import type { Option, Scalar, StringLiteral, Value } from "../../syntax/ast.js";
import { RAW_BYTE, replaceRawBytes, sourceBytes } from "../../syntax/decode-source.js";
import { integerNotation, integerValue, literalText } from "../../syntax/literals.js";
import { fail } from "../errors.js";
import type { Field } from "../field.js";
import type { ReflectionObject } from "../object.js";
import type { Options } from "../tables.js";
import { types } from "../types.js";

/** Each member of an aggregate repeats the names around it, so without a limit a small file could fill the heap. */
const MAX_FLAT_NAME = 4096;

/** Where an option's value goes under a dotted name, such as `(http).get`. */
type SetFlat = (name: string, value: unknown) => void;

/** An unescaped literal as text. Bytes that are not UTF-8 read as Latin-1, as in protobuf.js. */
export function stringValue(text: string): string {
  return replaceRawBytes(literalText(text), (raw) => String.fromCharCode(raw.charCodeAt(0) - RAW_BYTE));
}

function scalarValue(value: Scalar | StringLiteral): string | number | boolean {
  const { text } = value;
  if (value.kind === "string") return stringValue(text);
  const sign = value.negative ? -1 : 1;
  if (value.kind === "integer") return sign * Number(integerNotation(text));
  if (value.kind === "float") return sign * Number.parseFloat(text);
  if (/^(?:true|TRUE|false|FALSE)$/.test(text) && sign > 0) return text.length === 4;
  if (/^(?:nan|NAN|Nan|NaN)$/.test(text)) return Number.NaN;
  if (/^(?:inf|INF|Inf)$/.test(text)) return sign * Infinity;
  if (sign > 0) return text;
  if (/^nan$/i.test(text)) return Number.NaN;
  return /^inf(?:inity)?$/i.test(text) ? -Infinity : fail("unexpected-token", `illegal value '-${text}'`);
}

/** The value as `parsedOptions` holds it. Each scalar in it also goes to `setFlat`. */
function readValue(value: Value, name: string, setFlat: SetFlat): unknown {
  if (name.length > MAX_FLAT_NAME) fail("too-large", `an option's full name is over ${MAX_FLAT_NAME} characters long`);
  if (value.kind === "list") return value.items.map((item) => readValue(item, name, setFlat));
  if (value.kind !== "aggregate") {
    const scalar = scalarValue(value);
    setFlat(name, scalar);
    return scalar;
  }
  const members: Options = {};
  for (const entry of value.entries) {
    const key = entry.bracketed ? `[${entry.name.text}]` : entry.name.text;
    const member = readValue(entry.value, `${name}.${key}`, setFlat);
    if (key === "__proto__") continue;
    if (!Object.hasOwn(members, key)) members[key] = member;
    else {
      if (!Array.isArray(members[key])) members[key] = [members[key]];
      for (const item of [member].flat()) members[key].push(item);
    }
  }
  return members;
}

/** Adds an option to the owner's `parsedOptions` and, through `setFlat`, to its `options`. */
export function applyOption(owner: ReflectionObject, { name, value }: Option, setFlat?: SetFlat): void {
  const parts = name.map(({ text, isExtension }) => (isExtension ? `(${text})` : text));
  const parsed = readValue(value, parts.join("."), setFlat ?? ((flat, scalar) => owner.setOption(flat, scalar)));
  owner.setParsedOption(parts[0], parsed, parts.slice(1).join("."));
}

/** The default that `options.default` cannot hold: a 64-bit integer, bytes, or an enum value named like `inf`. */
export function exactDefault(field: Field, value: Value): unknown {
  if (value.kind === "string") return field.bytes ? util.newBuffer([...sourceBytes(value.text)]) : undefined;
  if (value.kind === "name") return field.type in types.basic ? undefined : value.text;
  const magnitude = value.kind === "integer" && field.long && integerValue(value.text);
  return magnitude ? `${value.negative ? "-" : ""}${magnitude}` : undefined;
}
