/** Finds the line of an offset in a source text. Lines count from 0. */
export class Lines {
  private readonly starts = [0];

  constructor(private readonly source: string) {
    for (let at = source.indexOf("\n"); at >= 0; at = source.indexOf("\n", at + 1)) this.starts.push(at + 1);
  }

  lineOf(offset: number): number {
    const { starts } = this;
    let low = 0;
    for (let high = starts.length - 1; low < high; ) {
      const middle = (low + high + 1) >> 1;
      if (starts[middle] <= offset) low = middle;
      else high = middle - 1;
    }
    return low;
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
