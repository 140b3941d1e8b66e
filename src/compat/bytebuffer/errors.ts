// Programs written for bytebuffer.js test for the built-in classes, so these are built-in errors with a `code`.

export function illegalType(message: string): TypeError {
  return Object.assign(new TypeError(`Illegal ${message}`), { code: "invalid-argument" });
}

export function illegalRange(message: string): RangeError {
  return Object.assign(new RangeError(`Illegal ${message}`), { code: "out-of-range" });
}

/** A varint that the bytes end within. Stream readers wait for more when they see `truncated`. */
export function truncated(): RangeError {
  return Object.assign(new RangeError("Truncated"), { code: "truncated", truncated: true });
}

export function unsupported(what: string, name: unknown): TypeError {
  return Object.assign(new TypeError(`Unsupported ${what}: ${name}`), { code: "unsupported" });
}

export function checkString(value: unknown): string {
  if (typeof value !== "string") throw illegalType("str: Not a string");
  return value;
}
