import { DecodeError } from "../errors.js";

/** A decoded message lacks a required field. Public as `util.ProtocolError`, with protobuf.js's arguments. */
export class ProtocolError<T = object> extends DecodeError {
  override name = "ProtocolError";
  /** The message that lacks the field, with everything that was read. */
  declare instance: T;

  constructor(message: string, properties?: object) {
    super("missing-required", message, "", 0);
    Object.assign(this, { message }, properties);
  }
}
