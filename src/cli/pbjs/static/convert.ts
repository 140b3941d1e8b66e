import { type Code, js, member } from "../../../codec/code.js";
import { isLongType, isUnsigned } from "../../../plan/fields.js";
import type { FieldPlan, MessagePlan } from "../../../plan/plan.js";
import { load, type Scope, slot } from "./scope.js";

/** `list.map(Type.fromObject)` passes an index and the list, which must not count as a depth. */
export function fromObjectFunction(plan: MessagePlan, self: Code, scope: Scope): Code {
  return js`function fromObject(object, depth) {
    if (object instanceof ${self}) return object;
    ${scope.use("expect")}(object, "object", ${`.${plan.fullName}`});
    depth = ${scope.use("level")}(arguments.length === 2 ? depth : 0);
    ${[
      js`${scope.variable} message = new ${self}(), value, item, keys, i;`,
      ...(plan.declaredFields ?? plan.fields).map((field) =>
        takeField(field, `.${plan.fullName}.${field.property}`, scope),
      ),
    ]}
    return message;
  }`;
}

function takeField(field: FieldPlan, path: string, scope: Scope): Code {
  const isGiven = load(field, false, js`object`);
  const target = slot(field);
  // An undeclared enum value, and bytes that are none, are left out.
  const take = (input: Code, store: (value: Code) => Code): Code => {
    const value = fromValue(field, input, path, scope);
    if (!field.enum && field.type !== "bytes") return js`${store(value)};`;
    return js`if ((item = ${value}) !== undefined) ${store(js`item`)};`;
  };
  if (field.shape === "singular") {
    const isNotZero = field.presence === "implicit" ? js` && ${isNotZeroInput(field, scope)}` : undefined;
    return js`if (${isGiven}${isNotZero}) ${take(js`value`, (value) => js`${target} = ${value}`)}`;
  }
  const expect = scope.use("expect");
  if (field.shape === "list") {
    return js`if (${isGiven} && value) {
      ${expect}(value, "array", ${path});
      for (i = 0; i < value.length; i++) ${take(js`value[i]`, (value) => js`${target}.push(${value})`)}
    }`;
  }
  return js`if (${isGiven} && value) {
    for (keys = Object.keys(${expect}(value, "object", ${path})), i = 0; i < keys.length; i++) {
      ${take(js`value[keys[i]]`, (value) => js`${scope.use("put")}(${target}, keys[i], ${value})`)}
    }
  }`;
}

function isNotZeroInput(field: FieldPlan, scope: Scope): Code {
  const { type, defaultValue } = field;
  if (field.enum) return js`${scope.use("toEnum")}(${scope.typeOf(field)}, value, true) !== ${defaultValue as number}`;
  if (type === "string") return js`value !== ""`;
  if (type === "float" || type === "double") return js`(Number(value) !== 0 || 1 / Number(value) < 0)`;
  return type.endsWith("32") ? js`Number(value) !== 0` : scope.isNotZero(field);
}

function fromValue(field: FieldPlan, value: Code, path: string, scope: Scope): Code {
  const { type } = field;
  if (field.message) {
    return js`${scope.typeOf(field)}.fromObject(${scope.use("expect")}(${value}, "object", ${path}), depth + 1)`;
  }
  if (field.enum) return js`${scope.use("toEnum")}(${scope.typeOf(field)}, ${value}, ${!field.enum.closed})`;
  if (isLongType(type)) return js`${scope.use("toLong")}(${value}, ${isUnsigned(type)})`;
  if (type === "bytes") return js`${scope.use("toBytes")}(${value})`;
  if (type === "string") return js`String(${value})`;
  if (type === "bool") return js`!!${value}`;
  if (type === "float" || type === "double") return js`Number(${value})`;
  return isUnsigned(type) ? js`Number(${value}) >>> 0` : js`Number(${value}) | 0`;
}

export function toObjectFunction({ fields }: MessagePlan, scope: Scope): Code {
  const fill = (condition: Code, shape: FieldPlan["shape"], empty: (field: FieldPlan) => Code): Code | undefined => {
    const chosen = fields.filter((field) => field.shape === shape && !field.oneof);
    const steps = chosen.map((field) => js`${slot(field, js`object`)} = ${empty(field)};`);
    return steps.length > 0 ? js`if (${condition}) {\n${steps}\n}` : undefined;
  };
  const fallback = (field: FieldPlan) =>
    field.defaultValue === null ? js`null` : toValue(field, scope.literal(field, field.defaultValue), scope);
  return js`function toObject(message, options, depth) {
    ${scope.variable} object = {}, value, copy, keys, i;
    depth = ${scope.use("level")}(depth);
    ${[
      js`if (!options) options = {};`,
      fill(js`options.arrays || options.defaults`, "list", () => js`[]`),
      fill(js`options.objects || options.defaults`, "map", () => js`{}`),
      fill(js`options.defaults`, "singular", fallback),
      ...fields.map((field) => giveField(field, scope)),
    ]}
    return object;
  }`;
}

function giveField(field: FieldPlan, scope: Scope): Code {
  const { keyType, oneof } = field;
  const target = slot(field, js`object`);
  if (keyType) {
    const key = isLongType(keyType) ? js`String($util.longFromKey(keys[i], ${isUnsigned(keyType)}))` : js`keys[i]`;
    return js`if (${load(field, false)} && (keys = Object.keys(value)).length) {
      ${target} = copy = {};
      for (i = 0; i < keys.length; i++) ${scope.use("put")}(copy, ${key}, ${toValue(field, js`value[keys[i]]`, scope)});
    }`;
  }
  if (field.shape === "list") {
    return js`if (${load(field, false)} && value.length) {
      ${target} = copy = new Array(value.length);
      for (i = 0; i < value.length; i++) copy[i] = ${toValue(field, js`value[i]`, scope)};
    }`;
  }
  const copy = js`${target} = ${toValue(field, js`value`, scope)};`;
  if (!oneof || oneof.synthetic) return js`if (${load(field, true)}) ${copy}`;
  return js`if (${load(field, true)}) {
    ${copy}
    if (options.oneofs) ${member(js`object`, oneof.property)} = ${field.property};
  }`;
}

function toValue(field: FieldPlan, value: Code, scope: Scope): Code {
  const { type } = field;
  if (field.message) return js`${scope.typeOf(field)}.toObject(${value}, options, depth + 1)`;
  if (field.enum) return js`${scope.use("fromEnum")}(${scope.typeOf(field)}, ${value}, options)`;
  if (isLongType(type)) return js`${scope.use("fromLong")}(${value}, ${isUnsigned(type)}, options)`;
  if (type === "bytes") return js`${scope.use("fromBytes")}(${value}, options)`;
  return type === "float" || type === "double" ? js`${scope.use("fromFloat")}(${value}, options)` : value;
}
