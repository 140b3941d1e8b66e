import type { ExtensionPlan, MessagePlan } from "./plan.js";

/** Bytes to decode. */
export type BinaryInput = Uint8Array | ArrayBuffer;

/** A message type, reflected or generated. `T` is a decoded message; `Init` is the looser form accepted as input. */
export interface MessageType<T extends object = object, Init extends object = Partial<T>> {
  create(init?: Init): T;
  toBinary(message: T | Init): Uint8Array;
  fromBinary(bytes: BinaryInput): T;
  /** For tagwire's own formats; its shape is not public. */
  readonly $plan: MessagePlan;
}

/** An extension of `Extendee`, reflected or generated, that reads as `Value` and is set from `Init`. */
export interface Extension<Extendee extends object = object, Value = unknown, Init = Value> {
  /** For tagwire's own formats; its shape is not public. */
  readonly $extension: ExtensionPlan;
  /** Carries the type arguments; never present at run time. */
  readonly $types?: { extendee: Extendee; value: Value; init: Init };
}

export type MethodKind = "unary" | "server-streaming" | "client-streaming" | "bidi-streaming";

export interface MethodDescription<
  Kind extends MethodKind = MethodKind,
  Request extends MessageType = MessageType,
  Response extends MessageType = MessageType,
> {
  /** As in the .proto file. */
  readonly name: string;
  readonly kind: Kind;
  readonly request: Request;
  readonly response: Response;
  readonly idempotency?: "no-side-effects" | "idempotent";
}

/** A generated service. `methods` is keyed by lower-camel name. */
export interface ServiceDescription<
  Methods extends Record<string, MethodDescription> = Record<string, MethodDescription>,
> {
  /** Without a leading dot. */
  readonly typeName: string;
  readonly methods: Methods;
}
