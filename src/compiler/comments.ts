/** The comments between two declarations, shared out as descriptor.proto describes under `SourceCodeInfo`. */
export interface Comments {
  /** Belongs to the declaration before. */
  trailing: string | undefined;
  detached: string[];
  /** Belongs to the declaration after. */
  leading: string | undefined;
}

/** A block comment, or line comments on consecutive lines. Lines count from that of the token before. */
interface Paragraph {
  text: string;
  isBlock: boolean;
  firstLine: number;
  lastLine: number;
}

/** Reads the space and comments from `start`, which is 0 or the end of a token. */
export function commentsAt(source: string, start: number): Comments {
  const { paragraphs, line, end } = scan(source, start);
  const comments: Comments = { trailing: undefined, detached: [], leading: undefined };
  const [first] = paragraphs;
  if (!first) return comments;
  const last = paragraphs[paragraphs.length - 1];
  const closes = end >= source.length || "}])".includes(source[end]);
  const sharesLine = start > 0 && first.firstLine === 0;
  const isTouched = start > 0 && end < source.length && (line === 0 || (sharesLine && first.lastLine === line));
  // One comment with a token on each side of it, on the same line, could belong to either.
  if (paragraphs.length > 1 || !isTouched) {
    if (!closes && line - last.lastLine <= 1 && !(sharesLine && first === last))
      comments.leading = paragraphs.pop()?.text;
    if (start > 0 && first.firstLine <= 1) comments.trailing = paragraphs.shift()?.text;
  }
  comments.detached = paragraphs.map(({ text }) => text);
  return comments;
}

/** Where the token after `start` begins. */
export const nextTokenAt = (source: string, start: number): number => scan(source, start).end;

function scan(source: string, start: number): { paragraphs: Paragraph[]; line: number; end: number } {
  const paragraphs: Paragraph[] = [];
  let line = 0;
  let at = start === 0 && source[0] === "\ufeff" ? 1 : start;
  while (at < source.length) {
    const code = source.charCodeAt(at);
    if (code === 0x20 || (code >= 9 && code <= 13)) {
      if (code === 10) line++;
      at++;
    } else if (source.startsWith("//", at)) {
      const end = source.indexOf("\n", at) + 1 || source.length;
      const text = source.slice(at + 2, end);
      const open = paragraphs[paragraphs.length - 1];
      if (
        open &&
        !open.isBlock &&
        open.lastLine === line - 1 &&
        (open.firstLine > 0 || start === 0 || paragraphs.length > 1)
      ) {
        open.text += text;
        open.lastLine = line;
      } else paragraphs.push({ text, isBlock: false, firstLine: line, lastLine: line });
      line++;
      at = end;
    } else if (source.startsWith("/*", at)) {
      const end = source.indexOf("*/", at + 2);
      const lines = source.slice(at + 2, end).split("\n");
      const text = lines.map((row, index) => (index > 0 ? row.replace(/^[ \t\v\f\r]*\*?/, "") : row)).join("\n");
      paragraphs.push({ text, isBlock: true, firstLine: line, lastLine: (line += lines.length - 1) });
      at = end + 2;
    } else break;
  }
  return { paragraphs, line, end: at };
}
