import type { IConversionOptions } from "../convert/options.js";
import { checkDepth } from "../convert/steps.js";
import { isString } from "../plan/fields.js";
import { withoutLeadingDot } from "../plan/names.js";
import { classes } from "./classes.js";
import { Message } from "./message.js";
import type { Loose, Options } from "./tables.js";
import type { Type } from "./type.js";

/** Within a wrapper, `this.fromObject` is the ordinary conversion. */
export type WrapperFromObjectConverter = (this: Type, object: Options) => Message;
/** Within a wrapper, `this.toObject` is the ordinary conversion. */
export type WrapperToObjectConverter = (this: Type, message: Message, options?: IConversionOptions) => Options;

export interface IWrapper {
  fromObject?: WrapperFromObjectConverter;
  toObject?: WrapperToObjectConverter;
}

function typeAt(any: Type, url: unknown): Type | null {
  const found = isString(url) && any.lookup(url.slice(url.lastIndexOf("/") + 1), classes.Type);
  // A path without names finds the scope itself, whatever that is.
  return found instanceof classes.Type ? found : null;
}

/** `type_url` or `typeUrl`, depending on where the definition came from. */
const urlProperty = (any: Type): string => any.fieldsById[1]?.name ?? "type_url";

/** Conversions that replace a type's own, by its full name with the leading dot. Add one before the type is used. */
export const wrappers: { [k: string]: IWrapper } = Object.assign(Object.create(null), {
  ".google.protobuf.Any": {
    fromObject(this: Type, object: Options, depth = 0): Message {
      checkDepth(depth);
      const url: Loose = object?.["@type"];
      const type = url && typeAt(this, url);
      if (!type) return this.fromObject(object, depth);
      const name = withoutLeadingDot(url);
      return this.create({
        [urlProperty(this)]: name.includes("/") ? name : `/${name}`,
        value: type.encode(type.fromObject(object, depth + 1)).finish(),
      });
    },

    toObject(this: Type, any: Loose, options?: IConversionOptions, depth = 0): Options {
      const url: string = any[urlProperty(this)];
      const type = options?.json && url && any.value && typeAt(this, url);
      const message = type ? type.decode(any.value) : any;
      if (!(message instanceof Message) || message instanceof this.ctor) return this.toObject(message, options, depth);
      const prefix = (type && url.slice(0, url.lastIndexOf("/") + 1)) || "type.googleapis.com/";
      const { $type } = message as Message;
      const object = $type.toObject(message, options, depth + 1);
      object["@type"] = prefix + withoutLeadingDot($type.fullName);
      return object;
    },
  },
});
