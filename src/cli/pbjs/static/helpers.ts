import { js } from "../../../codec/code.js";

/**
 * The functions that static code shares, each printed once into a module that uses it. They are ES5, call none of each
 * other, and use only what protobuf.js 8's minimal build has too.
 */
export const HELPERS = {
  define: js`function $define(parent, name, value) {
    Object.defineProperty(parent, name, { value: value, writable: true, enumerable: true, configurable: true });
    return value;
  }`,

  namespace: js`function $namespace(parent, name) {
    if (!$has.call(parent, name)) {
      Object.defineProperty(parent, name, { value: {}, writable: true, enumerable: true, configurable: true });
    }
    return parent[name];
  }`,

  enum: js`function $enum(pairs) {
    var names = Object.create(null), values = Object.create(names);
    for (var i = 0; i < pairs.length; i++) {
      values[pairs[i][0]] = pairs[i][1];
      if (!(pairs[i][1] in names)) names[pairs[i][1]] = pairs[i][0];
    }
    return values;
  }`,

  assign: js`function $assign(message, properties) {
    for (var keys = Object.keys(properties), i = 0; i < keys.length; i++) {
      var key = keys[i], value = properties[key];
      if (value != null && key !== "__proto__") message[key] = value;
    }
  }`,

  oneof: js`function $oneof(prototype, name, members) {
    Object.defineProperty(prototype, name, { get: $util.oneOfGetter(members), set: $util.oneOfSetter(members) });
  }`,

  method: js`function $method(call, facts) {
    for (var key in facts) Object.defineProperty(call, key, { value: facts[key] });
    return call;
  }`,

  long: js`function $long(low, high, unsigned) {
    return $util.Long ? new $util.Long(low, high, unsigned) : new $util.LongBits(low, high).toNumber(unsigned);
  }`,

  isZero: js`function $isZero(value) {
    return typeof value === "object" ? !value.low && !value.high : Number(value) === 0;
  }`,

  level: js`function $level(depth, limit) {
    if (depth > (limit === undefined ? $util.recursionLimit : limit)) throw new Error("max depth exceeded");
    return depth || 0;
  }`,

  enter: js`function $enter(reader, length) {
    var outer = reader.len;
    if (length === undefined) return outer;
    if (reader.pos + length > outer) throw new RangeError("index out of range");
    reader.len = reader.pos + length;
    return outer;
  }`,

  keep: js`function $keep(message, field) {
    $util.makeProp(message, "$unknowns", false);
    if (message.$unknowns) message.$unknowns.push(field);
    else message.$unknowns = [field];
  }`,

  writeUnknowns: js`function $writeUnknowns(message, writer) {
    if (!$has.call(message, "$unknowns")) return;
    for (var i = 0; i < message.$unknowns.length; i++) writer.raw(message.$unknowns[i]);
  }`,

  put: js`function $put(map, key, value) {
    if (key === "__proto__") $util.makeProp(map, key);
    map[key] = value;
  }`,

  // A hash that reads as a decimal number would be encoded as that number.
  longKey: js`function $longKey(key) {
    if (typeof key !== "object") return key;
    var hash = $util.longToHash(key);
    return $util.key32Re.test(hash) ? String(key) : hash;
  }`,

  isLong: js`function $isLong(value) {
    if (typeof value !== "object" || value === null) return $util.isInteger(value) || typeof value === "bigint";
    return $util.isInteger(value.low) && $util.isInteger(value.high);
  }`,

  expect: js`function $expect(value, kind, path) {
    if (kind === "array" ? Array.isArray(value) : typeof value === "object" && value !== null) return value;
    throw new TypeError(path + ": " + kind + " expected");
  }`,

  toEnum: js`function $toEnum(values, value, open) {
    if (typeof value === "string") return typeof values[value] === "number" ? values[value] : undefined;
    if (typeof value === "number" && (open ? (value | 0) === value : value in values)) return value | 0;
  }`,

  toLong: js`function $toLong(value, unsigned) {
    if (typeof value === "bigint") value = String(value);
    if ($util.Long) return $util.Long.fromValue(value, unsigned);
    if (typeof value === "object") return new $util.LongBits(value.low, value.high).toNumber(unsigned);
    return typeof value === "string" ? parseInt(value, 10) : value;
  }`,

  toBytes: js`function $toBytes(value) {
    if (typeof value !== "string") return value.length >= 0 ? value : undefined;
    var bytes = $util.newBuffer($util.base64.length(value));
    $util.base64.decode(value, bytes, 0);
    return bytes;
  }`,

  fromEnum: js`function $fromEnum(values, value, options) {
    return options.enums === String && value in values ? values[value] : value;
  }`,

  fromLong: js`function $fromLong(value, unsigned, options) {
    var form = options.longs;
    if (!form || (form !== String && form !== Number && (typeof BigInt !== "function" || form !== BigInt))) return value;
    if (typeof value !== "object") return form(value);
    if (form === Number || !$util.Long) return form(new $util.LongBits(value.low, value.high).toNumber(unsigned));
    return form(new $util.Long(value.low, value.high, unsigned).toString());
  }`,

  fromBytes: js`function $fromBytes(value, options) {
    if (options.bytes === Array) return Array.prototype.slice.call(value);
    return options.bytes === String && typeof value !== "string" ? $util.base64.encode(value, 0, value.length) : value;
  }`,

  fromFloat: js`function $fromFloat(value, options) {
    return options.json && !isFinite(value) ? String(value) : value;
  }`,
};

export type HelperName = keyof typeof HELPERS;
