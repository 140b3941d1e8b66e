import type { Long } from "../../minimal/api.js";
import { setOwn } from "../../plan/fields.js";
import { commonTypes } from "../../syntax/generated/common-types.js";
import type { INamespace } from "../json.js";
import { Root } from "../root.js";
import { type Loose, type Options, own } from "../tables.js";
import { loadSupport } from "./loader.js";

const inPackage = (nested: Options | undefined): INamespace => ({
  nested: { google: { nested: { protobuf: { nested } } } },
});

/**
 * Has `load` use a JSON descriptor instead of a file.
 * @param name The file's path or, without `/` and `.`, short for `google/protobuf/NAME.proto`.
 * @param json The whole descriptor or, for a short name, the members of the package `google.protobuf`.
 */
export function common(name: string, json: Options): void {
  if (/[/.]/.test(name)) setOwn(common, name, json);
  else setOwn(common, `google/protobuf/${name}.proto`, inPackage(json));
}

/** The descriptor that stands for a file, or null. */
common.get = (file: string): INamespace | null => (/[/.]/.test(file) && own(common as Loose, file)) || null;

// Each is parsed when it is first read.
for (const [name, source] of Object.entries(commonTypes)) {
  const file = `google/protobuf/${name}.proto`;
  const set = (value: INamespace) => Object.defineProperty(common, file, { value, writable: true });
  const get = () => {
    const root = new Root();
    // protobuf.js's `Any` has `type_url`, and the others have camel case, whatever the parse options say.
    loadSupport.parse?.(`syntax="proto3";${source}`, root, { keepCase: name === "any" });
    const json = inPackage(JSON.parse(JSON.stringify(root)).nested);
    set(json);
    return json;
  };
  Object.defineProperty(common, file, { get, set, enumerable: true, configurable: true });
}

loadSupport.common = common.get;

interface Wrapper<Value> {
  value?: Value;
}

/** The plain objects of the commonest well-known types. */
export declare namespace common {
  interface IAny {
    typeUrl?: string;
    bytes?: Uint8Array;
  }
  interface IDuration {
    seconds?: number | Long;
    nanos?: number;
  }
  interface ITimestamp extends IDuration {}
  // biome-ignore lint/suspicious/noEmptyInterface: programs extend it
  interface IEmpty {}
  interface IStruct {
    fields?: { [k: string]: IValue };
  }
  interface IValue {
    kind?: string;
    nullValue?: 0;
    numberValue?: number;
    stringValue?: string;
    boolValue?: boolean;
    structValue?: IStruct;
    listValue?: IListValue;
  }
  interface IListValue {
    values?: IValue[];
  }
  interface IDoubleValue extends Wrapper<number> {}
  interface IFloatValue extends Wrapper<number> {}
  interface IInt64Value extends Wrapper<number | Long> {}
  interface IUInt64Value extends Wrapper<number | Long> {}
  interface IInt32Value extends Wrapper<number> {}
  interface IUInt32Value extends Wrapper<number> {}
  interface IBoolValue extends Wrapper<boolean> {}
  interface IStringValue extends Wrapper<string> {}
  interface IBytesValue extends Wrapper<Uint8Array> {}
  interface IFieldMask {
    paths?: string[];
  }
}
