// The methods that google-protobuf adds to Any, Timestamp, Struct, Value and ListValue.
import { TagwireError } from "../../errors.js";
import { setOwn } from "../../plan/fields.js";
import type { FieldMap } from "./map.js";
import { classOf, type MessageClass } from "./schema.js";
import { deeper } from "./slots.js";

// biome-ignore lint/suspicious/noExplicitAny: these classes' accessors are made at run time
type Instance = any;

/** What a `Value` converts to and from. */
export type JavaScriptValue = null | number | string | boolean | JavaScriptValue[] | { [key: string]: JavaScriptValue };

interface Members {
  statics?: object;
  methods?: ThisType<Instance>;
}

export function wellKnownMembers(Class: MessageClass): Members {
  switch (Class.$schema.fullName) {
    case "google.protobuf.Any":
      return { methods: anyMethods };
    case "google.protobuf.Timestamp":
      return { methods: timestampMethods, statics: { fromDate: (date: Date) => setDate(new Class(), date) } };
    case "google.protobuf.Struct":
      return jsonMembers(Class, fromObject, structToObject);
    case "google.protobuf.ListValue":
      return jsonMembers(Class, fromList, listToArray);
    case "google.protobuf.Value":
      return jsonMembers(Class, fromValue, valueToJavaScript);
    default:
      return {};
  }
}

const anyMethods: ThisType<Instance> = {
  getTypeName(): string {
    return this.getTypeUrl().split("/").pop();
  },
  pack(bytes: Uint8Array, typeName: string, prefix?: string): void {
    this.setTypeUrl((prefix || "type.googleapis.com").replace(/\/?$/, "/") + typeName).setValue(bytes);
  },
  unpack(deserialize: (bytes: Uint8Array) => unknown, typeName: string): unknown {
    return this.getTypeName() === typeName ? deserialize(this.getValue_asU8()) : null;
  },
};

const timestampMethods: ThisType<Instance> = {
  toDate(): Date {
    return new Date(this.getSeconds() * 1000 + Math.floor(this.getNanos() / 1e6));
  },
  fromDate(date: Date): void {
    setDate(this, date);
  },
};

function setDate(timestamp: Instance, date: Date): Instance {
  const seconds = Math.floor(date.getTime() / 1000);
  return timestamp.setSeconds(seconds).setNanos((date.getTime() - seconds * 1000) * 1e6);
}

function jsonMembers(
  Class: MessageClass,
  from: (Class: MessageClass, value: Instance, depth: number) => Instance,
  to: (message: Instance, depth: number) => unknown,
): Members {
  return {
    statics: { fromJavaScript: (value: unknown) => from(Class, value, 0) },
    methods: {
      toJavaScript(): unknown {
        return to(this, 0);
      },
    },
  };
}

/** The numbers of the members of `Value.kind`. */
const KIND = { null: 1, number: 2, string: 3, boolean: 4, struct: 5, list: 6 };

const classOfField = (Class: MessageClass, number: number) => classOf(Class.$schema.fields[number - 1]) as MessageClass;

function fromObject(Struct: MessageClass, object: object, depth: number): Instance {
  const struct: Instance = new Struct();
  const fields: FieldMap = struct.getFieldsMap();
  for (const [key, value] of Object.entries(object)) fields.set(key, fromValue(classOfField(Struct, 1), value, depth));
  return struct;
}

function fromList(ListValue: MessageClass, values: unknown[], depth: number): Instance {
  const list: Instance = new ListValue();
  return list.setValuesList(Array.from(values, (value) => fromValue(classOfField(ListValue, 1), value, depth)));
}

function fromValue(Value: MessageClass, value: unknown, depth: number): Instance {
  const message: Instance = new Value();
  if (value === null) return message.setNullValue(0);
  if (typeof value === "number") return message.setNumberValue(value);
  if (typeof value === "string") return message.setStringValue(value);
  if (typeof value === "boolean") return message.setBoolValue(value);
  if (Array.isArray(value)) return message.setListValue(fromList(classOfField(Value, KIND.list), value, deeper(depth)));
  if (typeof value !== "object") throw new TagwireError("invalid-value", `a Value cannot hold ${typeof value}`);
  return message.setStructValue(fromObject(classOfField(Value, KIND.struct), value, deeper(depth)));
}

function structToObject(struct: Instance, depth: number): object {
  const object = {};
  for (const [key, value] of struct.getFieldsMap().entries()) setOwn(object, key, valueToJavaScript(value, depth));
  return object;
}

function listToArray(list: Instance, depth: number): unknown[] {
  return list.getValuesList().map((value: Instance) => valueToJavaScript(value, depth));
}

function valueToJavaScript(value: Instance, depth: number): unknown {
  switch (value.getKindCase()) {
    case KIND.null:
      return null;
    case KIND.number:
      return value.getNumberValue();
    case KIND.string:
      return value.getStringValue();
    case KIND.boolean:
      return value.getBoolValue();
    case KIND.struct:
      return structToObject(value.getStructValue(), deeper(depth));
    case KIND.list:
      return listToArray(value.getListValue(), deeper(depth));
    default:
      throw new TagwireError("invalid-value", "the Value has no kind");
  }
}
