import { isLongType, isPackable, tagOf, wireTypeOf } from "../plan/fields.js";
import type { FieldPlan, MessagePlan, OneofPlan } from "../plan/plan.js";
import { closedEnumOf, keeperName, keySlot, packedReader, reader64Name, valueSlot } from "./choices.js";
import { type Code, join, js, member } from "./code.js";
import { emitLength, emitRead, emitVarint, emitZero } from "./emit-read.js";
import { type EmitScope, isDeclared } from "./emit-scope.js";

/** So many flags fit a small integer in every engine. */
const FLAGS = 30;

const END = js`end`;
const STOP = js`stop`;
const WORD = js`word`;

/**
 * `Codec#decode` as a method of an object literal, one statement a line and not indented.
 * It is also valid TypeScript where the parameters `bytes` and `message` get a loose type from their context.
 */
export function emitDecoder(plan: MessagePlan, scope: EmitScope): Code {
  return new DecoderEmitter(plan, scope).method();
}

class DecoderEmitter {
  private readonly required: FieldPlan[];
  private readonly flags = new Map<FieldPlan | OneofPlan, number>();

  constructor(
    private readonly plan: MessagePlan,
    private readonly scope: EmitScope,
  ) {
    this.required = plan.fields.filter((field) => field.presence === "required");
  }

  method(): Code {
    const { plan, scope, required } = this;
    const cases = plan.fields.flatMap((field) => this.cases(field));
    const indexed = plan.fields.some((field) => field.shape !== "singular");
    const flagged = required.length > 0 && required.length <= FLAGS;
    const audit = required.length ? js`${scope.helper("auditLater")}();` : undefined;
    return js`decode(bytes, pos, end, depth, message, endTag) {
${[
  js`if (depth < 0) throw ${scope.helper("tooDeep")}(pos);`,
  this.flags.size ? js`let seen = message === null ? 0 : -1;` : undefined,
  flagged ? js`let missing = message === null ? ${2 ** required.length - 1} : 0;` : undefined,
  js`let tag = 0;`,
  indexed ? js`let index;` : undefined,
]}
pos |= 0;
if (message === null) message = new this.ctor();
try {
while (pos < end) {
${[js`const start = pos;`, js`tag = 0;`, indexed ? js`index = undefined;` : undefined]}
let ${emitVarint(scope, WORD, "readTag")}
switch ((tag = word)) {
${cases}
}
if (tag === endTag && tag !== 0) {
${scope.helper("decoding")}.groupEnd = pos;
break;
}
pos = ${scope.helper("skipValue")}(bytes, start, pos, end, depth, tag) | 0;
${scope.helper(keeperName(this.plan))}(message, bytes, start, pos);
}
if (pos > end || (endTag !== 0 && tag !== endTag)) throw ${scope.helper("unfinished")}(pos > end ? tag : (tag = 0), pos, end);
} catch (error) {
throw ${scope.helper("withinTag")}(error, this.plan, tag${indexed ? js`, index` : undefined});
}
${[flagged ? js`if (missing) ${audit}` : audit, js`return message;`]}
}`;
  }

  /** A bit of `seen` that is clear only while a new message has nothing there. Sharing one is safe, merely slower. */
  private flag(owner: FieldPlan | OneofPlan): number {
    if (!this.flags.has(owner)) this.flags.set(owner, 1 << (this.flags.size % FLAGS));
    return this.flags.get(owner) as number;
  }

  private cases(field: FieldPlan): Code[] {
    const tag = tagOf(field);
    const target = member(js`message`, field.property);
    const caseOf = (label: number, body: Code): Code => js`case ${label | 0}: {\n${body}\ncontinue;\n}`;
    if (field.shape === "singular") return [caseOf(tag, this.singular(field, target))];
    if (field.shape === "map") return [caseOf(tag, this.entry(field, target))];
    const unpacked = caseOf(tag, this.elements(field, target));
    return isPackable(field.type) ? [caseOf(field.number * 8 + 2, this.packed(field, target)), unpacked] : [unpacked];
  }

  /** Reads one value of any type, and gives it to `store`. A message is merged into `previous`. */
  private value(field: FieldPlan, limit: Code, store: (value: Code) => Code, previous: Code = js`null`): Code {
    const { scope } = this;
    if (!field.message) {
      const { advance, value } = emitRead(scope, valueSlot(field), limit);
      return js`${advance}\n${store(value)}`;
    }
    const codec = scope.codec(field.message);
    if (field.delimited) {
      return js`${store(js`${codec}.decode(bytes, pos, ${limit}, depth - 1, ${previous}, ${(tagOf(field) + 1) | 0})`)}
pos = ${scope.helper("decoding")}.groupEnd | 0;`;
    }
    return js`${emitLength(scope, limit)}
${store(js`${codec}.decode(bytes, pos, (pos += size), depth - 1, ${previous}, 0)`)}`;
  }

  /** Guards `store` for a closed enum, whose number is in `word`. */
  private ifKnown(field: FieldPlan, store: Code): Code {
    const closed = closedEnumOf(field);
    if (!closed) return store;
    return js`if (${isDeclared(WORD, closed)}) {
${store}
} else ${this.scope.helper(keeperName(this.plan))}(message, bytes, start, pos);`;
  }

  private singular(field: FieldPlan, target: Code): Code {
    if (field.presence === "implicit") {
      const { advance, value, isSet } = emitRead(this.scope, valueSlot(field), END);
      return js`${advance}\n${this.ifKnown(field, js`if (${isSet}) ${target} = ${value};\nelse delete ${target};`)}`;
    }
    const oneof = field.oneof && field.oneof.fields.length > 1 ? field.oneof : undefined;
    const flag = oneof || field.message ? this.flag(oneof ?? field) : 0;
    const position = this.required.length <= FLAGS ? this.required.indexOf(field) : -1;
    const store = (value: Code): Code =>
      js`${[
        // Assigning to a oneof clears its other members.
        oneof && js`if (seen & ${flag}) ${member(js`message`, oneof.property)} = ${field.property};`,
        js`${target} = ${value};`,
        flag ? js`seen |= ${flag};` : undefined,
        position < 0 ? undefined : js`missing &= ${~(1 << position)};`,
      ]}`;
    return this.value(
      field,
      END,
      (value) => this.ifKnown(field, store(value)),
      js`seen & ${flag} ? (${target} ?? null) : null`,
    );
  }

  private elements(field: FieldPlan, target: Code): Code {
    const tag = tagOf(field);
    const flag = this.flag(field);
    if (tag & 5 || tag > 0x3fff || closedEnumOf(field) || field.packed) {
      const push = (value: Code): Code => this.ifKnown(field, js`${target}.push(${value});`);
      return js`index = ${target}.length;\nseen |= ${flag};\n${this.value(field, END, push)}`;
    }
    return js`let count = ${this.scope.helper("countRun")}(bytes, pos, end, ${tag});
index = seen & ${flag} ? ${target}.length : 0;
const list = index ? ${target} : (${target} = new ${this.scope.array()}(count));
seen |= ${flag};
for (;; index++, pos += ${tag < 128 ? 1 : 2}) {
${this.value(field, END, (value) => js`list[index] = ${value};`)}
if (--count === 0) break;
}`;
  }

  private packed(field: FieldPlan, target: Code): Code {
    const { scope } = this;
    const [reader, option] = packedReader(field.type);
    const long = isLongType(field.type) ? [reader64Name(field.type), valueSlot(field).join] : [];
    const args = [js`bytes, pos, (pos += size)`, js`${option}`, ...long.map((name) => scope.helper(name))];
    let run = js`${scope.helper(reader)}(${join(args)})`;
    const closed = closedEnumOf(field);
    if (closed)
      run = js`${scope.helper("keepDeclared")}(message, ${tagOf(field)}, ${run}, (word) => ${isDeclared(WORD, closed)})`;
    const flag = this.flag(field);
    return js`${emitLength(scope, END)}
const list = ${run};
${target} = seen & ${flag} ? ${scope.helper("withRun")}(${target}, list) : list;
seen |= ${flag};`;
  }

  private entry(field: FieldPlan, target: Code): Code {
    const { scope } = this;
    const keys = keySlot(field, this.plan.strict);
    const key = emitRead(scope, keys, STOP);
    const closed = closedEnumOf(field);
    const absent = field.message
      ? js`${scope.codec(field.message)}.decode(bytes, pos, pos, depth - 1, null, 0)`
      : closed
        ? js`${closed.values[0]?.number ?? 0}`
        : emitZero(scope, valueSlot(field));
    const assign = js`${target}[${keys.type === "bool" ? js`"" + key` : js`key`}] = value;`;
    const store =
      keys.type === "string"
        ? js`if (key === "__proto__") ${scope.helper("setOwn")}(${target}, key, value);\nelse ${assign}`
        : assign;
    const mayBeIndex = keys.type.endsWith("32") ? js`key > 63` : js`key.length < 5 && key.charCodeAt(0) < 58`;
    const sparse =
      keys.type === "bool" ? undefined : js`if (${mayBeIndex}) ${scope.helper("keepSparse")}(${target}, key);`;
    const keep = js`${scope.helper(keeperName(this.plan))}(message, bytes, start, pos);`;
    return js`${emitLength(scope, END)}
const stop = pos + size;
let key = ${emitZero(scope, keys)};
let value = null;
let entryTag = 0;
while (pos < stop) {
const entry = pos;
${emitVarint(scope, js`entryTag`, "readTag")}
if (entryTag === ${8 + wireTypeOf(keys.type)}) {
${key.advance}
key = ${key.value};
} else if (entryTag === ${16 + wireTypeOf(field.type)}) {
index = key;
${this.value(field, STOP, (value) => js`value = ${value};`, js`value`)}
index = undefined;
} else pos = ${scope.helper("skipValue")}(bytes, entry, pos, stop, depth, entryTag) | 0;
}
if (pos > stop) throw ${scope.helper("unfinished")}(entryTag, pos, stop);
if (value === null) value = ${absent};
${sparse}
${closed ? js`if (!(${isDeclared(js`value`, closed)})) ${keep}\nelse ` : undefined}${store}`;
  }
}
