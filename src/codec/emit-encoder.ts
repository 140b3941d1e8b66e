import { isLongType, tagOf, wireTypeOf } from "../plan/fields.js";
import type { FieldPlan, MapKeyType, MessagePlan, OneofPlan } from "../plan/plan.js";
import { closedEnumOf, isFloating, keyParserName, widthOf, writerName } from "./choices.js";
import { type Code, identifier, join, js, member } from "./code.js";
import { type EmitScope, isDeclared } from "./emit-scope.js";

const local = (field: FieldPlan): Code => identifier(`field${field.number}`);

/** `Codec#encode`, in the same form as `emitDecoder` gives. */
export function emitEncoder(plan: MessagePlan, scope: EmitScope): Code {
  return new EncoderEmitter(plan, scope).method();
}

function emitTag(tag: number): Code {
  const stores: Code[] = [];
  for (; tag > 0; tag >>>= 7) stores.unshift(js`bytes[--pos] = ${tag > 127 ? (tag & 127) | 128 : tag};`);
  return js`${stores}`;
}

class EncoderEmitter {
  /** The oneofs that must not have two members set, each with the variable that says one was written. */
  private readonly exclusive: Map<OneofPlan | undefined, Code>;

  constructor(
    private readonly plan: MessagePlan,
    private readonly scope: EmitScope,
  ) {
    const oneofs = plan.strict ? plan.oneofs.filter((oneof) => oneof.fields.length > 1) : [];
    this.exclusive = new Map(oneofs.map((oneof, i) => [oneof, identifier(`oneof${i}`)]));
  }

  method(): Code {
    const { scope } = this;
    const { fields } = this.plan;
    const indexed = fields.some((field) => field.shape !== "singular");
    // Walking the keys costs the same for every shape of input, and nothing for the fields that it lacks.
    const body = js`let ${join([...fields.map(local), ...this.exclusive.values(), js`field`, indexed ? js`index` : undefined])};
for (const key in message) {
if (${scope.helper("hasOwn")}(message, key)) switch (key) {
${fields.map((field) => js`case ${field.property}: ${local(field)} = message[key]; break;`)}
}
}
try {
${fields.map((field) => this.field(field)).reverse()}
} catch (error) {
throw ${scope.helper("withinField")}(error, field${indexed ? js`, index` : undefined});
}`;
    return js`encode(bytes, pos, depth, message) {
message = ${scope.helper("asMessage")}(message, depth);
if (message.$unknowns) pos = ${scope.helper("writeUnknowns")}(bytes, pos, message.$unknowns);
${[fields.length ? body : undefined, js`return pos;`]}
}`;
  }

  private field(field: FieldPlan): Code {
    const { scope } = this;
    const value = local(field);
    const name = js`field = ${field.name};`;
    if (field.shape === "list") {
      return js`if (${value} != null && ${value}.length !== 0) {\n${name}\n${this.list(field, value)}\n}`;
    }
    if (field.shape === "map") return js`if (${value} != null) {\n${name}\n${this.map(field, value)}\n}`;
    const write = this.tagged(field, value);
    if (field.presence === "required") {
      // protobuf.js writes whatever a missing required scalar reads as.
      const missing =
        this.plan.strict || field.message
          ? js`throw ${scope.helper("missingRequired")}(${field.property});`
          : js`${value} = ${member(js`message`, field.property)} ?? "";`;
      return js`${name}\nif (${value} == null) ${missing}\n${write}`;
    }
    const taken = this.exclusive.get(field.oneof);
    const claim =
      taken && js`if (${taken}) throw ${scope.helper("oneofConflict")}(${field.oneof?.property});\n${taken} = true;`;
    const isSet = field.presence === "implicit" ? js` && ${this.isNotZero(field, value)}` : undefined;
    return js`if (${value} != null${isSet}) {\n${[name, claim, write]}\n}`;
  }

  private isNotZero({ type }: FieldPlan, value: Code): Code {
    if (isLongType(type)) return js`!${this.scope.helper("isZero64")}(${value})`;
    if (isFloating(type)) return js`(${value} !== 0 || 1 / ${value} < 0)`;
    if (type === "bytes") return js`${value}.length !== 0`;
    return js`${value} !== ${type === "string" ? "" : type === "bool" ? false : 0}`;
  }

  /** Writes the length of what was written since `mark`. */
  private length(mark: Code): Code {
    return js`pos = ${this.scope.helper("writeVarint")}(bytes, pos, ${mark} - pos);`;
  }

  private value(field: FieldPlan, value: Code): Code {
    const { scope } = this;
    if (field.message) {
      const write = js`pos = ${scope.codec(field.message)}.encode(bytes, pos, depth - 1, ${value});`;
      if (field.delimited) return js`${emitTag(tagOf(field) + 1)}\n${write}`;
      const measured = js`const end = pos;\n${write}\n${this.length(js`end`)}`;
      return field.presence === "required" ? js`{\n${measured}\n}` : measured;
    }
    const write = js`pos = ${scope.helper(writerName(field.type))}(bytes, pos, ${value});`;
    const closed = this.plan.strict && closedEnumOf(field);
    if (!closed) return write;
    return js`${write}\nif (!(${isDeclared(value, closed)})) throw ${scope.helper("misfit")}(${value}, ${closed.fullName});`;
  }

  private tagged(field: FieldPlan, value: Code): Code {
    return js`${this.value(field, value)}\n${emitTag(tagOf(field))}`;
  }

  private list(field: FieldPlan, value: Code): Code {
    const { scope } = this;
    const list = js`${value} = ${scope.helper("asList")}(${value});`;
    const element = js`${value}[index]`;
    if (!field.packed) {
      return js`${list}\nfor (index = ${value}.length; index-- > 0; ) {\n${this.tagged(field, element)}\n}\nindex = undefined;`;
    }
    const width = widthOf(field.type);
    const first = isFloating(field.type)
      ? js`index = ${scope.helper("writeFloats")}(bytes, pos, ${width}, ${value});
pos -= (${value}.length - index) * ${width};`
      : js`index = ${value}.length;`;
    return js`${list}
const stop = pos;
${first}
while (index-- > 0) {
${this.value(field, element)}
}
index = undefined;
if (pos < stop) {
${this.length(js`stop`)}
${emitTag(field.number * 8 + 2)}
}`;
  }

  private map(field: FieldPlan, map: Code): Code {
    const { scope } = this;
    const keyType = field.keyType as MapKeyType;
    const parser = keyParserName(keyType, this.plan.strict);
    return js`const keys = ${scope.helper("keysOf")}(${map});
for (let count = keys.length; count-- > 0; ) {
const stop = pos;
const value = ${map}[(index = keys[count])];
${this.value(field, js`value`)}
${emitTag(16 + wireTypeOf(field.type))}
pos = ${scope.helper(writerName(keyType))}(bytes, pos, ${parser ? js`${scope.helper(parser)}(index)` : js`index`});
${emitTag(8 + wireTypeOf(keyType))}
${this.length(js`stop`)}
${emitTag(tagOf(field))}
}
index = undefined;`;
  }
}
