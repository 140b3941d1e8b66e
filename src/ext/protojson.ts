import * as json from "../json/index.js";
import type { Message } from "../reflect/message.js";
import type { Loose } from "../reflect/tables.js";
import type { Type } from "../reflect/type.js";
import { asNative } from "../wire/native-errors.js";
import { checkType, installOnTypes } from "./formats.js";

export interface IProtoJsonOptions {
  /** Skips keys and enum values that the schema does not have. */
  ignoreUnknownFields?: boolean;
}

type MessageInput = Message | { [k: string]: Loose };

declare module "../reflect/type.js" {
  /** These exist once `install` has been called. */
  interface Type {
    fromJson(json: Loose, options?: IProtoJsonOptions): Message;
    fromJsonString(json: string, options?: IProtoJsonOptions): Message;
    toJson(message: MessageInput, options?: IProtoJsonOptions): Loose;
    toJsonString(message: MessageInput, options?: IProtoJsonOptions): string;
  }
}

const LIKE_PROTOBUF_JS = { likeProtobufjs: true, partial: true };

const readOptions = (options?: IProtoJsonOptions) => ({
  ...LIKE_PROTOBUF_JS,
  ignoreUnknownFields: options?.ignoreUnknownFields,
});

/** Reads ProtoJSON that is already parsed. */
export function fromJson(type: Type, value: Loose, options?: IProtoJsonOptions): Message {
  return json.fromJson(checkType(type), value, readOptions(options));
}

export function fromJsonString(type: Type, text: string, options?: IProtoJsonOptions): Message {
  try {
    return json.fromJsonString(checkType(type), text, readOptions(options));
  } catch (error) {
    throw error instanceof json.ParseError && error.code === "invalid-json" ? asNative(error, SyntaxError) : error;
  }
}

export function toJson(type: Type, message: MessageInput, _options?: IProtoJsonOptions): Loose {
  return json.toJson(checkType(type), message, LIKE_PROTOBUF_JS);
}

export function toJsonString(type: Type, message: MessageInput, _options?: IProtoJsonOptions): string {
  return json.toJsonString(checkType(type), message, LIKE_PROTOBUF_JS);
}

/** Makes the four functions methods of every `Type`. */
export function install(): void {
  installOnTypes({ fromJson, fromJsonString, toJson, toJsonString });
}

export default { fromJson, fromJsonString, toJson, toJsonString, install };
