/** One `@name {type} label text`. Every part but the name may be empty. */
export interface Tag {
  name: string;
  type: string;
  /** Without the brackets that make it optional, and without `=value`. */
  label: string;
  optional: boolean;
  value: string;
  text: string;
  /** All that follows the type. */
  rest: string;
}

export class DocComment {
  constructor(
    readonly description: string,
    readonly tags: Tag[],
    /** The line of code that follows. */
    readonly code: string,
  ) {}

  all(...names: string[]): Tag[] {
    return this.tags.filter(({ name }) => names.includes(name));
  }

  get(...names: string[]): Tag | undefined {
    return this.all(...names)[0];
  }
}

/** The doc comments that start a line. */
export function readComments(source: string): DocComment[] {
  const comments: DocComment[] = [];
  const opening = /^[ \t]*\/\*\*(?![*/])/gm;
  const nextLine = /\s*(.{0,200})/y;
  while (opening.test(source)) {
    const end = source.indexOf("*/", opening.lastIndex);
    if (end < 0) break;
    const body = source
      .slice(opening.lastIndex, end)
      .split(/\r\n?|\n/)
      .map((line) => line.trimEnd())
      .join("\n")
      .replace(/^[ \t]*\* ?|^ +/gm, "");
    const [description, ...tags] = body.split(/^[ \t]*@(?=\w)/m);
    opening.lastIndex = nextLine.lastIndex = end + 2;
    comments.push(new DocComment(description.trim(), tags.map(readTag), nextLine.exec(source)?.[1].trimEnd() ?? ""));
  }
  return comments;
}

export const STRING = /"(?:[^"\\\n]|\\.)*"|'(?:[^'\\\n]|\\.)*'/.source;

const BRACES = new RegExp(`${STRING}|[{}]`, "g");
const LABEL = new RegExp(`^(\\[)?((?:${STRING}|[^\\s=\\]])*)(?:=([^\\s\\]]*))?\\]?\\s*(?:- )?`);

function readTag(source: string): Tag {
  const [head, name] = /^(\w+)\s*/.exec(source) as string[];
  const body = source.slice(head.length);
  const typeEnd = body.startsWith("{") && !body.startsWith("{@") ? closingBrace(body) : -1;
  const rest = body.slice(typeEnd + 1).trim();
  const [whole, bracket, label, value = ""] = LABEL.exec(rest) as string[];
  const type = body.slice(1, Math.max(typeEnd, 1)).trim();
  return { name, type, label, optional: !!bracket, value, text: rest.slice(whole.length), rest };
}

function closingBrace(text: string): number {
  let depth = 0;
  for (const { 0: token, index } of text.matchAll(BRACES)) {
    if (token === "{") depth++;
    else if (token === "}" && --depth === 0) return index;
  }
  return -1;
}
