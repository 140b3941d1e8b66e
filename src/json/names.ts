import { wordsOf } from "./characters.js";

/** Names that appear in JSON text exactly as they are. The bound on length also bounds the depth of the tree. */
const PLAIN_NAME = /^[ !#-[\]-~]{0,200}$/;

/** A leaf holds a token: a name and its closing quote. A branch tells its tokens apart by the character at `offset`. */
class Node<Value> {
  readonly words: readonly number[];
  /** The bits of the last word that belong to the token. */
  readonly lastMask: number;
  readonly length: number;

  constructor(
    token: string,
    readonly value: Value | undefined,
    readonly offset = 0,
    readonly lowestCode = 0,
    readonly children: (Node<Value> | undefined)[] | undefined = undefined,
  ) {
    this.words = wordsOf(token);
    this.lastMask = (-1 >>> (8 * (-token.length & 3))) | 0;
    this.length = token.length;
  }
}

/** The keys of a message or the names of an enum, recognised in place, without making a string of each. */
export class Names<Value> {
  /** How many characters the last successful `match` took. */
  matched = 0;
  private readonly byName: Map<string, Value>;
  private readonly tree: Node<Value>;

  /** Of two entries with one name, the later wins. */
  constructor(entries: readonly (readonly [string, Value])[]) {
    this.byName = new Map(entries);
    const plain = [...this.byName].filter(([name]) => PLAIN_NAME.test(name));
    this.tree = buildTree(
      plain.map(([name, value]) => [`${name}"`, value]),
      0,
    );
  }

  get(name: string): Value | undefined {
    return this.byName.get(name);
  }

  /** Looks up the name that starts at `start`, just after its quote. One with escapes is left for `get` to find. */
  match(bytes: Uint8Array, view: DataView, start: number): Value | undefined {
    let node: Node<Value> | undefined = this.tree;
    while (node.children !== undefined) {
      const branch: number = start + node.offset < bytes.length ? bytes[start + node.offset] - node.lowestCode : -1;
      node = branch >= 0 && branch < node.children.length ? node.children[branch] : undefined;
      if (node === undefined) return undefined;
    }
    const { words } = node;
    const last = words.length - 1;
    for (let i = 0; i < last; i++) if (view.getInt32(start + 4 * i, true) !== words[i]) return undefined;
    if ((view.getInt32(start + 4 * last, true) & node.lastMask) !== words[last]) return undefined;
    this.matched = node.length;
    return node.value;
  }
}

function buildTree<Value>(entries: readonly [string, Value][], offset: number): Node<Value> {
  const [token, value] = entries[0] ?? ['"'];
  if (entries.length < 2) return new Node(token, value);
  while (entries.every(([other]) => other[offset] === token[offset])) offset++;
  const lowestCode = entries.reduce((lowest, [other]) => Math.min(lowest, other.charCodeAt(offset)), 127);
  const groups: [string, Value][][] = [];
  for (const entry of entries) (groups[entry[0].charCodeAt(offset) - lowestCode] ??= []).push(entry);
  const children = Array.from(groups, (group) => group && buildTree(group, offset + 1));
  return new Node<Value>("", undefined, offset, lowestCode, children);
}
