import { type Code, join, js, member } from "../../../codec/code.js";
import { isLongType, isPackable, tagOf, wireTypeOf } from "../../../plan/fields.js";
import type { FieldPlan, MapKeyType, MessagePlan, ValueType } from "../../../plan/plan.js";
import { flagOf, methodOf, type Scope, slot } from "./scope.js";

/** The parameters after `length` are those of protobufjs-cli's code, so that either may call the other. */
export function decodeFunction(plan: MessagePlan, self: Code, scope: Scope): Code {
  const { variable } = scope;
  // Clearing a oneof's other members is slow, and only needed once one may have been set.
  const flags = plan.oneofs.flatMap(({ fields }) => (fields.length > 1 ? js`${flagOf(fields[0])} = !!target` : []));
  const cases = plan.fields.flatMap((field) => casesOf(field, scope));
  const required = (plan.declaredFields ?? plan.fields)
    .filter(({ presence }) => presence === "required")
    .map(
      ({ property }) => js`if (!$has.call(message, ${property})) {
        throw new $util.ProtocolError(${`missing required '${property}'`}, { instance: message });
      }`,
    );
  return js`function decode(reader, length, endTag, depth, target) {
    if (!(reader instanceof $Reader)) reader = $Reader.create(reader);
    depth = ${scope.use("level")}(depth, $Reader.recursionLimit);
    ${variable} outer = ${scope.use("enter")}(reader, length), end = reader.len, message = target || new ${self}();
    ${variable} ${join([js`start, tag, key, value`, ...flags])};
    while ((start = reader.pos) < end) {
      switch (tag = reader.tag()) {
        ${cases}
      }
      if (tag === endTag) {
        endTag = undefined;
        break;
      }
      reader.skipType(tag & 7, depth, tag >>> 3);
      ${keep(js`reader.raw(start, reader.pos)`, scope)}
    }
    reader.len = outer;
    ${[js`if (endTag !== undefined) throw new Error("missing end group");`, ...required]}
    return message;
  }`;
}

const keep = (bytes: Code, scope: Scope): Code =>
  js`if (!reader.discardUnknown) ${scope.use("keep")}(message, ${bytes});`;

function casesOf(field: FieldPlan, scope: Scope): Code[] {
  const one = field.keyType ? readEntry(field, field.keyType, scope) : readOne(field, scope);
  const bodies: [number, Code][] = [[tagOf(field), one]];
  if (field.shape === "list" && isPackable(field.type)) bodies.push([field.number * 8 + 2, readRun(field, scope)]);
  return bodies.map(([tag, body]) => js`case ${tag}: {\n${body}\ncontinue;\n}`);
}

function readScalar(type: ValueType, { validateUtf8 }: FieldPlan): Code {
  return js`${member(js`reader`, type === "string" && validateUtf8 ? "stringVerify" : methodOf(type))}()`;
}

/** Reads one value; a message is merged into `earlier`. */
function readValue(field: FieldPlan, earlier: Code | undefined, scope: Scope): Code {
  if (!field.message) return readScalar(field.type, field);
  const extent = field.delimited ? js`undefined, ${tagOf(field) + 1}` : js`reader.size(), undefined`;
  return js`${scope.typeOf(field)}.decode(${join([js`reader`, extent, js`depth + 1`, earlier])})`;
}

/** Runs `store`, unless `value` is a number that a closed enum does not declare. */
function ifKnown(field: FieldPlan, store: Code, scope: Scope, unknown = js`reader.raw(start, reader.pos)`): Code {
  if (!field.enum?.closed) return store;
  return js`if (value in ${scope.typeOf(field)}) {\n${store}\n} else ${keep(unknown, scope)}`;
}

function readOne(field: FieldPlan, scope: Scope): Code {
  const target = slot(field);
  const isList = field.shape === "list";
  const read = js`value = ${readValue(field, isList ? undefined : target, scope)};`;
  if (isList) return js`${read}\n${ifKnown(field, js`${target}.push(value);`, scope)}`;
  const steps = [js`${target} = value;`];
  if (field.presence === "implicit") steps[0] = js`if (${scope.isNotZero(field)}) ${steps[0]}\nelse delete ${target};`;
  if (field.oneof && field.oneof.fields.length > 1) {
    const flag = flagOf(field);
    steps.push(js`if (${flag}) ${member(js`message`, field.oneof.property)} = ${field.property};`, js`${flag} = true;`);
  }
  return js`${read}\n${ifKnown(field, js`${steps}`, scope)}`;
}

function readRun(field: FieldPlan, scope: Scope): Code {
  if (!field.enum?.closed) return js`${member(js`reader`, `${methodOf(field.type)}s`)}(${slot(field)});`;
  const unknown = js`$util.rawField(${field.number}, 0, reader.raw(start, reader.pos))`;
  return js`${scope.use("enter")}(reader, reader.size());
    while ((start = reader.pos) < reader.len) {
      value = reader.int32();
      ${ifKnown(field, js`${slot(field)}.push(value);`, scope, unknown)}
    }
    reader.len = end;`;
}

function readEntry(field: FieldPlan, keyType: MapKeyType, scope: Scope): Code {
  const zeroKey = keyType === "string" ? "" : keyType === "bool" ? false : 0;
  const key = isLongType(keyType) ? js`${scope.use("longKey")}(key)` : js`key`;
  const value = field.message ? js`value || new ${scope.typeOf(field)}()` : js`value`;
  const store =
    keyType === "string"
      ? js`${scope.use("put")}(${slot(field)}, key, ${value});`
      : js`${slot(field)}[${key}] = ${value};`;
  return js`${scope.use("enter")}(reader, reader.size());
    key = ${scope.literal({ type: keyType }, zeroKey)};
    value = ${scope.literal(field, field.defaultValue)};
    while (reader.pos < reader.len) {
      tag = reader.tag();
      if (tag === ${8 + wireTypeOf(keyType)}) key = ${readScalar(keyType, field)};
      else if (tag === ${16 + wireTypeOf(field.type)}) value = ${readValue(field, js`value`, scope)};
      else reader.skipType(tag & 7, depth, tag >>> 3);
    }
    reader.len = end;
    ${ifKnown(field, store, scope)}`;
}
