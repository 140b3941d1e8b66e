import { TagwireError } from "../../../errors.js";
import { type DocComment, STRING } from "./comments.js";

export type Kind = "namespace" | "class" | "interface" | "enum" | "typedef" | "function" | "member";

export interface Entry {
  kind: Kind;
  comment: DocComment;
  isInstance: boolean;
}

/** All that is declared under one name, such as a class with the types inside it, or a function's overloads. */
export class Outline {
  readonly entries: Entry[] = [];
  readonly children = new Map<string, Outline>();

  constructor(
    readonly name: string,
    readonly parent?: Outline,
  ) {}

  child(name: string): Outline {
    const child = this.children.get(name) ?? new Outline(name, this);
    this.children.set(name, child);
    return child;
  }

  find(...kinds: Kind[]): Entry | undefined {
    return this.entries.find(({ kind }) => kinds.includes(kind));
  }
}

const KINDS: [Kind, ...tags: string[]][] = [
  ["typedef", "typedef", "callback"],
  ["interface", "interface"],
  ["enum", "enum"],
  ["namespace", "namespace"],
  ["class", "class", "constructor"],
  ["function", "function", "method"],
  ["member", "member", "var", "type", "const", "constant"],
  ["function", "param", "returns", "return"],
];

const NAME_IN_CODE = /^(?:export\s+)?(?:(?:function|class|var|let|const)\s+([\w$]+)|\$root as (default)|([\w$.]+)\s*=)/;
const SEGMENTS = new RegExp(`${STRING}|[^.#~]+`, "g");
const MOST_SEGMENTS = 200;

/** Sorts comments by the names that they declare. */
export function outlineOf(comments: DocComment[]): Outline {
  const top = new Outline("");
  for (const comment of comments) {
    const [kind, ...tags] = KINDS.find(([, ...tags]) => comment.get(...tags)) ?? [];
    if (!kind || comment.get("private", "ignore", "inner")) continue;
    const [, declared, asDefault, assigned] = NAME_IN_CODE.exec(comment.code) ?? [];
    const own = comment.all(...tags).find((tag) => /^(?!type$|param|return|constant)/.test(tag.name))?.label;
    const inCode = declared ?? asDefault ?? assigned?.replace(".prototype.", "#");
    const owner = comment.get("memberof")?.label;
    const name = own || comment.get("name", "exports")?.label || (owner ? inCode?.replace(/^.*[.#]/, "") : inCode);
    if (!name || name === "module.exports") continue;
    // protobufjs-cli 1 names an extension with its dots, unquoted.
    const isFlat = kind === "member" && owner && !name.includes("#");
    const segments = isFlat ? [name] : (name.match(SEGMENTS) ?? []);
    const path = owner && segments.length === 1 ? [...owner.split(/[.#]/).filter(Boolean), ...segments] : segments;
    if (path.length > MOST_SEGMENTS) throw new TagwireError("too-deep", `a name has more than ${MOST_SEGMENTS} parts`);
    const isInstance = !!comment.get("instance") || name.includes("#") || !!assigned?.includes(".prototype.");
    path.reduce((scope, segment) => scope.child(segment), top).entries.push({ kind, comment, isInstance });
  }
  return top;
}
