/** The base of every error that tagwire throws for bad input. Match on `code`, never on the message. */
export class TagwireError extends Error {
  override name = "TagwireError";
  /** A stable, kebab-case name for the cause, such as `"truncated"`. */
  declare readonly code: string;

  constructor(code: string, message: string, options?: { cause?: unknown }) {
    super(message, options);
    this.code = code;
  }
}

/** Bytes that are not a valid message. */
export class DecodeError extends TagwireError {
  override name = "DecodeError";
  /** The field being read, such as `pkg.Pet.toys[2].name`. */
  declare readonly path: string;
  /** The position of the fault, counted from the start of the input. */
  declare readonly offset: number;

  constructor(code: string, reason: string, path: string, offset: number) {
    super(code, `${reason} at offset ${offset}${path && ` (${path})`}`);
    this.path = path;
    this.offset = offset;
  }
}

/** A message that cannot be written. */
export class EncodeError extends TagwireError {
  override name = "EncodeError";
  /** The field being written, such as `pkg.Pet.toys[2].name`. */
  declare readonly path: string;

  constructor(code: string, reason: string, path: string) {
    super(code, `${reason} (${path})`);
    this.path = path;
  }
}
