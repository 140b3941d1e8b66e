import { TagwireError } from "../errors.js";

/** The line and column of `offset`, both counted from 1. */
export function positionOf(source: string, offset: number): { line: number; column: number } {
  let line = 1;
  let lineStart = source[0] === "\ufeff" ? 1 : 0;
  for (let at = source.indexOf("\n"); at >= 0 && at < offset; at = source.indexOf("\n", lineStart)) {
    line++;
    lineStart = at + 1;
  }
  return { line, column: offset - lineStart + 1 };
}

/** Source text that cannot be read. The message starts as protobuf.js's does, since programs match on that. */
export class SchemaError extends TagwireError {
  override name = "SchemaError";
  declare readonly file: string | undefined;
  declare readonly line: number;
  declare readonly column: number;

  constructor(code: string, reason: string, source: string, offset: number, file?: string) {
    const { line, column } = positionOf(source, offset);
    super(code, `${reason} (${file ? `${file}, ` : ""}line ${line}) at column ${column}`);
    this.file = file;
    this.line = line;
    this.column = column;
  }
}
