import { findRawByte } from "../syntax/decode-source.js";

/** Finds the line of an offset in a source text. Lines count from 0. */
export class Lines {
  private readonly starts = [0];
  private lastFound = 0;

  constructor(private readonly source: string) {
    for (let at = source.indexOf("\n"); at >= 0; at = source.indexOf("\n", at + 1)) this.starts.push(at + 1);
  }

  lineOf(offset: number): number {
    const { starts } = this;
    if (starts[this.lastFound] <= offset && offset < starts[this.lastFound + 1]) return this.lastFound;
    let low = 0;
    for (let high = starts.length - 1; low < high; ) {
      const middle = (low + high + 1) >> 1;
      if (starts[middle] <= offset) low = middle;
      else high = middle - 1;
    }
    return (this.lastFound = low);
  }

  startOf(line: number): number {
    return this.starts[line];
  }

  /** Without its line break. */
  endOf(line: number): number {
    const end = (this.starts[line + 1] ?? this.source.length + 1) - 1;
    return end > this.starts[line] && this.source[end - 1] === "\r" ? end - 1 : end;
  }
}

/** Columns as protoc counts them: in bytes, from 0, with a tab stop every eight. */
export class ByteColumns {
  /** Only for the lines where that differs from counting characters. */
  private readonly irregular = new Map<number, number[] | undefined>();

  constructor(
    private readonly source: string,
    private readonly lines: Lines,
  ) {
    for (const { index } of source.matchAll(/[\t\x80-\uffff][^\n]*/g))
      this.irregular.set(lines.lineOf(index), undefined);
  }

  at(offset: number, line: number): number {
    const start = this.lines.startOf(line);
    if (!this.irregular.has(line)) return offset - start;
    const columns = this.irregular.get(line) ?? this.measure(start, this.lines.endOf(line));
    this.irregular.set(line, columns);
    return columns[offset - start];
  }

  private measure(start: number, end: number): number[] {
    const { source } = this;
    const columns = [0];
    for (let at = start, column = 0; at <= end && at < source.length; at++) {
      const code = source.charCodeAt(at);
      if (code === 9) column += 8 - (column % 8);
      else if (code < 0x80) column++;
      else if (code >> 11 !== 0x1b) column += code < 0x800 ? 2 : 3;
      else column += code >= 0xdc00 && findRawByte(source.slice(Math.max(0, at - 1), at + 1)) >= 0 ? 1 : 2;
      columns.push(column);
    }
    return columns;
  }
}
