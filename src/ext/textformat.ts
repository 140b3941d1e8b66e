import { hasOwn } from "../plan/fields.js";
import type { Message } from "../reflect/message.js";
import type { Loose } from "../reflect/tables.js";
import type { Type } from "../reflect/type.js";
import * as text from "../text/index.js";
import { compareText, PROTOC_STYLE, type TextStyle } from "../text/style.js";
import { writeText } from "../text/write.js";
import { checkType, installOnTypes } from "./formats.js";

export interface ITextFormatOptions {
  /** Also writes unknown fields, by number. */
  unknowns?: boolean;
}

type MessageInput = Message | { [k: string]: Loose };

declare module "../reflect/type.js" {
  /** These exist once `install` has been called. */
  interface Type {
    fromText(text: string): Message;
    toText(message: MessageInput, options?: ITextFormatOptions): string;
  }
}

/** How many levels of unknown fields are tried as messages. To change it, assign it on the default export. */
export const unknownRecursionLimit: number = PROTOC_STYLE.unknownDepth;

const PROTOBUF_JS_STYLE: TextStyle = {
  writes: (message, field) =>
    field.presence === "implicit"
      ? hasOwn(message, field.property) && message[field.property] != null
      : PROTOC_STYLE.writes(message, field),
  number: (value) => (Number.isFinite(value) && value !== 0 ? `${value}` : PROTOC_STYLE.number(value, "double")),
  escaped: /[^ -~]|["\\]/g,
  compareKeys: compareText,
  get unknownDepth() {
    return textformat.unknownRecursionLimit;
  },
};

export function fromText(type: Type, source: string): Message {
  return text.fromText(checkType(type), source, { likeProtobufjs: true });
}

export function toText(type: Type, message: MessageInput, options?: ITextFormatOptions): string {
  return writeText(checkType(type), message, { omitUnknownFields: !options?.unknowns }, PROTOBUF_JS_STYLE).slice(0, -1);
}

/** Makes the two functions methods of every `Type`. */
export function install(): void {
  installOnTypes({ fromText, toText });
}

const textformat = { unknownRecursionLimit, fromText, toText, install };
export default textformat;
