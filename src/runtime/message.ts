import type { Codec } from "../codec/codec.js";
import { decodeWith, toBytes } from "../codec/decoding.js";
import { encodeWith } from "../codec/encoding.js";
import { installDefaults, ownClasses } from "../codec/message-class.js";
import type { Output } from "../codec/output.js";
import type { FieldPlan, MessageConstructor, MessagePlan } from "../plan/plan.js";
import type { MessageType } from "../plan/types.js";
import { createMessage } from "./create.js";
import { type OneofDraft, planField, type Row } from "./rows.js";
import type { Unchecked } from "./unchecked.js";

/** The functions of one message type, as they are printed: see `Codec`. */
export interface MessageCode {
  ctor(this: Unchecked): void;
  decode(
    this: Codec,
    bytes: Unchecked,
    pos: number,
    end: number,
    depth: number,
    message: Unchecked,
    endTag: number,
  ): object;
  encode(this: Codec, out: Output, pos: number, depth: number, message: Unchecked): number;
}

/** A generated message type. `T` is a decoded message, and `Init` the looser form that is accepted as input. */
export interface GeneratedType<T extends object, Init extends object> extends MessageType<T, Init> {
  /** A new message with a copy of `init`. Nested objects become messages, and 64-bit values take their decoded form. */
  create(init?: Init): T;
  /** Throws an `EncodeError`, with the field's path, for a value that does not fit. */
  toBinary(message: T | Init): Uint8Array;
  /** For generated code; its shape is not public. */
  readonly $codec: Codec;
}

/** Reads its rows on first use, when all that they refer to is defined. */
class GeneratedPlan implements MessagePlan {
  readonly messageSet = false;
  readonly reservedNames = [];
  readonly strict = true;
  readonly codec: Codec;
  private readonly oneofDrafts: OneofDraft[] = [];
  private fieldDrafts: FieldPlan[] | undefined;
  private readonly messageClass: MessageConstructor;

  constructor(
    readonly fullName: string,
    private readonly rows: () => Row[],
    code: MessageCode | ((plan: MessagePlan) => MessageCode),
  ) {
    const plan = this;
    const { ctor, decode, encode } = typeof code === "function" ? code(this) : code;
    this.messageClass = ctor as unknown as MessageConstructor;
    // biome-ignore lint/complexity/useArrowFunction: it is called with `new`
    const first = function () {
      return new plan.ctor();
    };
    this.codec = { plan, ctor: first, decode, encode, lastSize: 0 } as unknown as Codec;
  }

  get fields(): FieldPlan[] {
    return (this.fieldDrafts ??= this.rows()
      .map((row) => planField(row, this.oneofDrafts))
      .sort((a, b) => a.number - b.number));
  }

  get oneofs(): OneofDraft[] {
    return this.fields && this.oneofDrafts;
  }

  get ctor(): MessageConstructor {
    const { codec, messageClass } = this;
    if (codec.ctor !== messageClass) {
      installDefaults(messageClass.prototype, this);
      ownClasses.add((codec.ctor = messageClass));
    }
    return messageClass;
  }
}

/** Makes a message type from its table and its code, or `interpreted`. `nested` becomes part of it. */
export function message<T extends object, Init extends object, Nested extends object = object>(
  fullName: string,
  rows: () => Row[],
  code: MessageCode | ((plan: MessagePlan) => MessageCode),
  nested?: Nested,
  details?: Partial<Pick<MessagePlan, "messageSet" | "reservedNames">>,
): GeneratedType<T, Init> & Nested {
  const plan: MessagePlan = Object.assign(new GeneratedPlan(fullName, rows, code), details);
  const codec = plan.codec as Codec;
  const type: GeneratedType<T, Init> = {
    create: (init) => createMessage(plan, init, 0) as T,
    toBinary: (value) => encodeWith(codec, value),
    fromBinary(input) {
      const bytes = toBytes(input);
      return decodeWith(codec, bytes, 0, bytes.length, false) as T;
    },
    $plan: plan,
    $codec: codec,
  };
  return Object.assign(type, nested);
}
