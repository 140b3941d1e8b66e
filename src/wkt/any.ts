import { planOf } from "../format/plan-of.js";
import { typeNameOf } from "../format/well-known.js";
import type { MessageType } from "../plan/types.js";

/** An `Any`, decoded or plain. Schemas read by `load` spell its first field `type_url`, as protobuf.js does. */
export interface AnyLike {
  readonly typeUrl?: string | null;
  readonly type_url?: string | null;
  readonly value?: Uint8Array | null;
}

/** An `Any` that holds `message`. The URL is there under both spellings, so that it fits a message of either kind. */
export function anyPack<T extends object, Init extends object>(
  type: MessageType<T, Init>,
  message: NoInfer<T | Init>,
  prefix = "type.googleapis.com",
): { typeUrl: string; value: Uint8Array } {
  const typeUrl = `${prefix.replace(/\/$/, "")}/${planOf(type).fullName}`;
  const any = { typeUrl, type_url: typeUrl, value: type.toBinary(message) };
  return any;
}

/** Whether `any` holds this type. Only the name counts, not the URL's prefix. */
export function anyIs(type: MessageType, any: AnyLike | null | undefined): boolean {
  return typeNameOf(any?.typeUrl || any?.type_url || "") === planOf(type).fullName;
}

/** The message inside `any`, or `undefined` if it holds another type. Throws `DecodeError` for invalid bytes. */
export function anyUnpack<T extends object, Init extends object>(
  type: MessageType<T, Init>,
  any: AnyLike | null | undefined,
): T | undefined {
  return anyIs(type, any) ? type.fromBinary(any?.value?.length ? any.value : new Uint8Array()) : undefined;
}
