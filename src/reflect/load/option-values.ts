import { util } from "../../minimal/util.js";
import { hasOwn, isObject } from "../../plan/fields.js";
import type { Option, OptionPart, Scalar, StringLiteral, Value } from "../../syntax/ast.js";
import { RAW_BYTE, replaceRawBytes, sourceBytes } from "../../syntax/decode-source.js";
import { integerNotation, integerValue, literalText, unescapeLiteral } from "../../syntax/literals.js";
import { settings } from "../../wire/settings.js";
import { checkDepth, fail } from "../errors.js";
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
    addMember(members, key, readValue(entry.value, `${name}.${key}`, setFlat));
  }
  return members;
}

/** A member that is given again becomes a list. protobuf.js loses an earlier 0, `""` or `false` here. */
function addMember(members: Options, key: string, value: unknown): void {
  if (key === "__proto__") return;
  if (!hasOwn(members, key)) members[key] = value;
  else {
    if (!Array.isArray(members[key])) members[key] = [members[key]];
    for (const item of [value].flat()) members[key].push(item);
  }
}

/** For each `parsedOptions`, the first entry of each name among its first `length` entries. */
const indexes = new WeakMap<Options[], { length: number; entries: Map<string, Options> }>();

/** The entry that `(name).member = ...` adds to. */
function entryNamed(name: string, parsed: Options[]): Options {
  const index = indexes.get(parsed) ?? { length: 0, entries: new Map() };
  indexes.set(parsed, index);
  while (!index.entries.has(name)) {
    const entry = (parsed[index.length++] ??= { [name]: {} });
    const [key] = Object.keys(entry);
    if (!index.entries.has(key)) index.entries.set(key, entry);
  }
  return index.entries.get(name);
}

/** Adds an option to the owner's `parsedOptions` and, through `setFlat`, to its `options`. */
export function applyOption(owner: ReflectionObject, { name, value }: Option, setFlat?: SetFlat): void {
  let fullName = "";
  for (const part of name) fullName += (fullName && ".") + written(part);
  // A feature has one value.
  setFlat ??= (flat, scalar) => owner.setOption(flat, scalar, flat.startsWith("features."));
  const parsed = readValue(value, fullName, setFlat);
  if (name.length === 1) owner.setParsedOption(fullName, parsed);
  else {
    const first = written(name[0]);
    // As in protobuf.js, every dot parts two members, even inside parentheses.
    const path = [first, ...fullName.slice(first.length + 1).split(".")];
    checkDepth(path.length - 1, settings.recursionLimit);
    if (path.includes("__proto__")) return;
    const last = path.pop() as string;
    let holder = entryNamed(first, (owner.parsedOptions ??= []));
    for (const key of path) {
      holder = hasOwn(holder, key) ? holder[key] : (holder[key] = {});
      // A scalar or a list has no member to set; `options` still gets the value.
      if (!isObject(holder) || Array.isArray(holder)) return;
    }
    addMember(holder, last, parsed);
  }
}

const written = ({ text, isExtension }: OptionPart): string => (isExtension ? `(${text})` : text);

/** An import's path. Backslashes that make no sense as escapes, as in `"dir\base.proto"`, are Windows separators. */
export function importPath({ start, end, text }: StringLiteral, source: string): string {
  const inside = source.slice(start + 1, end - 1);
  return /[^ -\uffff]/.test(unescapeLiteral(inside, () => "\0")) && !/["']/.test(inside) ? inside : stringValue(text);
}

/** The default that `options.default` cannot hold: a 64-bit integer, bytes, or an enum value named like `inf`. */
export function exactDefault(field: Field, value: Value): unknown {
  if (value.kind === "string") return field.bytes ? util.newBuffer([...sourceBytes(value.text)]) : undefined;
  if (value.kind === "name") return field.type in types.basic ? undefined : value.text;
  const magnitude = value.kind === "integer" && field.long && integerValue(value.text);
  return magnitude ? `${value.negative ? "-" : ""}${magnitude}` : undefined;
}
