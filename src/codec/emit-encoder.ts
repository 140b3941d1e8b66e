import { isLongType, tagOf, wireTypeOf } from "../plan/fields.js";
import type { FieldPlan, MapKeyType, MessagePlan, OneofPlan } from "../plan/plan.js";
import { closedEnumOf, isFloating, keyParserName, writerName } from "./choices.js";
import { type Code, identifier, join, js, member } from "./code.js";
import { emitGather, local } from "./emit-gather.js";
import { type EmitScope, isDeclared } from "./emit-scope.js";
import { HEADROOM } from "./output.js";

/** `Codec#encode`, in the same form as `emitDecoder` gives. */
export function emitEncoder(plan: MessagePlan, scope: EmitScope): Code {
  return new EncoderEmitter(plan, scope).method();
}

/** `!= null` would also have to look for `document.all`, which takes a load. */
const isPresent = (value: Code): Code => js`${value} !== undefined && ${value} !== null`;

const isPlainVarint = ({ type }: FieldPlan): boolean => type === "int32" || type === "uint32" || type === "enum";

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
    const asText = this.plan.strict ? js`message[${scope.helper("UNKNOWN_TEXT")}] !== undefined || ` : undefined;
    const unknowns = js`if (${asText}message.$unknowns !== undefined) pos = ${scope.helper("writeUnknowns")}(out, pos, message);`;
    const check = js`${scope.helper("checkMessage")}(out, message, depth);`;
    if (fields.length === 0) return js`encode(out, pos, depth, message) {\n${[check, unknowns]}\nreturn pos;\n}`;
    return js`encode(out, pos, depth, message) {
let ${join([...fields.map(local), ...this.exclusive.values(), js`field`, indexed ? js`index` : undefined])};
${emitGather(this.plan, scope)}
${unknowns}
try {
${fields.map((field) => this.field(field)).reverse()}
} catch (error) {
throw ${scope.helper("withinField")}(error, field${indexed ? js`, index` : undefined});
}
return pos;
}`;
  }

  private field(field: FieldPlan): Code {
    const { scope } = this;
    const value = local(field);
    const name = js`field = ${field.name};`;
    if (field.shape === "list") {
      const inherit = js`if (${value} === undefined && ${member(js`message`, field.property)} !== undefined) {
${value} = ${scope.helper("inherited")}(message, ${field.property});
}`;
      const write = js`if (${isPresent(value)} && ${value}.length !== 0) {\n${name}\n${this.list(field, value)}\n}`;
      return this.plan.strict ? write : js`${[inherit, write]}`;
    }
    if (field.shape === "map") return js`if (${isPresent(value)}) {\n${name}\n${this.map(field, value)}\n}`;
    const write = this.tagged(field, value);
    if (field.presence === "required") {
      // protobuf.js writes whatever a missing required scalar reads as.
      const missing =
        this.plan.strict || field.message
          ? js`throw ${scope.helper("missingRequired")}(${field.property});`
          : js`${value} = ${scope.helper("inherited")}(message, ${field.property}) ?? "";`;
      return js`${name}\nif (${value} == null) ${missing}\n${write}`;
    }
    const taken = this.exclusive.get(field.oneof);
    const claim =
      taken && js`if (${taken}) throw ${scope.helper("oneofConflict")}(${field.oneof?.property});\n${taken} = true;`;
    const isSet = field.presence === "implicit" ? js` && ${this.isNotZero(field, value)}` : undefined;
    return js`if (${isPresent(value)}${isSet}) {\n${[name, claim, write]}\n}`;
  }

  private isNotZero({ type }: FieldPlan, value: Code): Code {
    if (isLongType(type)) return js`!${this.scope.helper("isZero64")}(${value})`;
    if (isFloating(type)) return js`(${value} !== 0 || 1 / ${value} < 0)`;
    if (type === "bytes") return js`${value}.length !== 0`;
    return js`${value} !== ${type === "string" ? "" : type === "bool" ? false : 0}`;
  }

  /** Writers leave room for two bytes, but a group's tags follow none. */
  private tag(tag: number): Code {
    if (tag > 0x3fff || (tag & 7) === 3 || (tag & 7) === 4)
      return js`pos = ${this.scope.helper("writeVarint")}(out, pos, ${tag});`;
    if (tag < 128) return js`out.setUint8(--pos, ${tag});`;
    return js`out.setUint16((pos -= 2), ${(((tag & 127) | 128) << 8) | (tag >> 7)});`;
  }

  /** Writes a varint and the tag before it: in one store if each is one byte, and otherwise through `general`. */
  private small(value: Code, isSmall: Code, tag: number, general: Code): Code {
    const both = js`${general}\n${this.tag(tag)}`;
    if (tag > 127) return both;
    return js`if (${isSmall} && pos > ${HEADROOM}) out.setUint16((pos -= 2), ${tag} | (${value} << 8), true);
else {
${both}
}`;
  }

  /** Writes the length of what was written since `mark`, and the tag before it. */
  private length(mark: Code, tag: number): Code {
    const general = js`pos = ${this.scope.helper("writeVarint")}(out, pos, size);`;
    return js`const size = ${mark} - pos;\n${this.small(js`size`, js`size >>> 7 === 0`, tag, general)}`;
  }

  private scalar(field: FieldPlan, value: Code): Code {
    return js`pos = ${this.scope.helper(writerName(field.type))}(out, pos, ${value});`;
  }

  private checkEnum(field: FieldPlan, value: Code): Code | undefined {
    const closed = this.plan.strict ? closedEnumOf(field) : undefined;
    return (
      closed &&
      js`if (!(${isDeclared(value, closed)})) throw ${this.scope.helper("misfit")}(${value}, ${closed.fullName});`
    );
  }

  private tagged(field: FieldPlan, value: Code, tag = tagOf(field)): Code {
    if (field.message) {
      const write = js`pos = ${this.scope.codec(field.message)}.encode(out, pos, depth - 1, ${value});`;
      if (field.delimited) return js`${[this.tag(tag + 1), write, this.tag(tag)]}`;
      const measured = js`const end = pos;\n${write}\n${this.length(js`end`, tag)}`;
      return field.presence === "required" || field.shape === "map" ? js`{\n${measured}\n}` : measured;
    }
    const general = this.scalar(field, value);
    const write = isPlainVarint(field)
      ? this.small(value, js`typeof ${value} === "number" && (${value} & 127) === ${value}`, tag, general)
      : js`${general}\n${this.tag(tag)}`;
    return js`${[write, this.checkEnum(field, value)]}`;
  }

  private list(field: FieldPlan, list: Code): Code {
    const value = js`value`;
    const loop = (
      body: Code,
    ): Code => js`if (!${this.scope.array()}.isArray(${list})) ${list} = ${this.scope.helper("asList")}(out, ${list});
for (index = ${list}.length; index-- > 0; ) {
${body}
}
index = undefined;`;
    const element = js`const value = ${list}[index];`;
    if (!field.packed) return loop(js`${element}\n${this.tagged(field, value)}`);
    const check = this.checkEnum(field, value);
    const run = check ? undefined : this.quickRun(field, list);
    return js`const stop = pos;
${loop(js`${[run, element, this.scalar(field, value), check]}`)}
if (pos !== stop) {
${this.length(js`stop`, field.number * 8 + 2)}
}`;
  }

  /** Writes packed values for as long as they are of the usual kind. A loop without calls keeps its state in registers. */
  private quickRun(field: FieldPlan, list: Code): Code | undefined {
    const isNumber = js`typeof word === "number"`;
    let fits: Code;
    let write: Code;
    if (field.type === "bool")
      [fits, write] = [
        js`word === true || word === false`,
        js`const size = word === true ? 1 : 0;\nout.setUint8(--pos, size);`,
      ];
    else if (field.type === "double") [fits, write] = [isNumber, js`out.setFloat64((pos -= 8), word, true);`];
    else if (field.type === "float") {
      [fits, write] = [js`${isNumber} && word * word < 1e77`, js`out.setFloat32((pos -= 4), word, true);`];
    } else if (isPlainVarint(field)) {
      fits = js`${isNumber} && (word & 16383) === word`;
      // No branch tells one byte from two: real data mixes them unpredictably.
      write = js`const more = (127 - word) >> 31;
out.setUint16(pos - 2, ((word >> (more & 7)) << 8) | (word & 127) | 128, true);
pos += more - 1;`;
    } else return undefined;
    return js`for (pos |= 0, index |= 0; index >= 0 && pos > ${HEADROOM}; index--) {
const word = ${list}[index];
if (!(${fits})) break;
${write}
}
if (index < 0) break;`;
  }

  private map(field: FieldPlan, map: Code): Code {
    const { scope } = this;
    const keyType = field.keyType as MapKeyType;
    const parser = keyParserName(keyType, this.plan.strict);
    return js`const keys = ${scope.helper("keysOf")}(out, ${map});
for (let count = keys.length; count-- > 0; ) {
const stop = pos;
const value = ${map}[(index = keys[count])];
${this.tagged(field, js`value`, 16 + wireTypeOf(field.type))}
pos = ${scope.helper(writerName(keyType))}(out, pos, ${parser ? js`${scope.helper(parser)}(index)` : js`index`});
${this.tag(8 + wireTypeOf(keyType))}
${this.length(js`stop`, tagOf(field))}
}
index = undefined;`;
  }
}
