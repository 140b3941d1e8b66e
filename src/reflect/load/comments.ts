import type { Span } from "../../syntax/ast.js";
import { replaceRawBytes } from "../../syntax/decode-source.js";

/** Counts lines while moving forward through a text. */
export class LineCounter {
  private line = 0;
  private lineEnd = -1;

  constructor(private readonly source: string) {}

  /** `offset` must not lie on an earlier line than the last one asked for. */
  at(offset: number): number {
    while (this.lineEnd < offset) {
      this.line++;
      this.lineEnd = (this.source.indexOf("\n", this.lineEnd + 1) + 1 || Infinity) - 1;
    }
    return this.line;
  }
}

interface Comment extends Span {
  /** The end of the token before it. */
  previousEnd: number;
  isBlock: boolean;
  /** It cannot belong to the token before it. */
  leading: boolean;
  /** Only space stands before it on its line. */
  startsLine: boolean;
}

/**
 * Documentation comments by the line on which they end, handed out by protobuf.js's rules, each at most once.
 * Those are `///` and `/**` comments or, in the alternate mode, all comments, with runs of `//` lines joined.
 */
export class Comments {
  private readonly byLine = new Map<number, Comment>();
  private readonly lines: LineCounter;
  private last: Comment | undefined;

  constructor(
    private readonly source: string,
    private readonly alternate: boolean | undefined,
  ) {
    this.lines = new LineCounter(source);
  }

  get isEmpty(): boolean {
    return !this.last;
  }

  /** Takes every comment, in source order. */
  record(start: number, end: number, previousEnd: number): void {
    const { source, last, alternate } = this;
    if (!alternate && source.charCodeAt(start + 2) !== source.charCodeAt(start + 1)) return;
    const isBlock = source[start + 1] === "*";
    let before = start;
    while (source[before - 1] === " " || source[before - 1] === "\t" || source[before - 1] === "\ufeff") before--;
    const startsLine = before === 0 || source[before - 1] === "\n";
    const followsComment = last?.previousEnd === previousEnd;
    const leading = followsComment || previousEnd === 0 || source.slice(previousEnd, start).includes("\n");
    const joins = alternate && startsLine && !isBlock && last?.leading && !last.isBlock && last.end === before - 1;
    const line = this.lines.at(end);
    if (joins) this.byLine.delete(line - 1);
    this.last = { start: joins ? last.start : start, end, previousEnd, isBlock, leading, startsLine };
    this.byLine.set(line, this.last);
  }

  /** The comment that ends on the line above `line`. */
  above(line: number): string | null {
    const comment = this.byLine.get(line - 1);
    this.byLine.delete(line - 1);
    return comment?.leading && (this.alternate || comment.isBlock || comment.startsLine) ? this.text(comment) : null;
  }

  /** The comment that ends `line`, unless a token after `offset` stands before it. */
  trailing(line: number, offset = Infinity): string | null {
    const comment = this.byLine.get(line);
    if (!comment || comment.previousEnd > offset) return null;
    this.byLine.delete(line);
    return !comment.leading && !comment.startsLine && (this.alternate || !comment.isBlock) ? this.text(comment) : null;
  }

  private text({ start, end, isBlock }: Comment): string {
    const margin = this.alternate ? /^\s*\*?\/*/ : /^ *[*/]+ */;
    const lines = this.source.slice(start + (this.alternate ? 2 : 3), isBlock ? end - 2 : end).split("\n");
    const text = lines.map((line) => line.replace(margin, "").trim()).join("\n");
    return replaceRawBytes(text.trim(), () => "\ufffd");
  }
}
