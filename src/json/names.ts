/** Names that appear in JSON text exactly as they are. The bound on length also bounds the depth of the tree. */
const PLAIN_NAME = /^[ !#-[\]-~]{0,200}$/;

/** A leaf has a `token`: the name and its closing quote. A branch tells its tokens apart by the character at `offset`. */
interface Node<Value> {
  readonly token: string;
  readonly value: Value | undefined;
  readonly offset: number;
  readonly lowestCode: number;
  readonly children: (Node<Value> | undefined)[] | undefined;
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
  match(text: string, start: number): Value | undefined {
    let node: Node<Value> | undefined = this.tree;
    while (node.children !== undefined) {
      if (start + node.offset >= text.length) return undefined;
      node = node.children[text.charCodeAt(start + node.offset) - node.lowestCode];
      if (node === undefined) return undefined;
    }
    const { token } = node;
    if (start + token.length > text.length) return undefined;
    for (let i = 0; i < token.length; i++) if (text.charCodeAt(start + i) !== token.charCodeAt(i)) return undefined;
    this.matched = token.length;
    return node.value;
  }
}

function buildTree<Value>(entries: readonly [string, Value][], offset: number): Node<Value> {
  const [token, value] = entries[0] ?? [""];
  if (entries.length < 2) return { token, value, offset, lowestCode: 0, children: undefined };
  while (entries.every(([other]) => other[offset] === token[offset])) offset++;
  const lowestCode = entries.reduce((lowest, [other]) => Math.min(lowest, other.charCodeAt(offset)), 127);
  const groups: [string, Value][][] = [];
  for (const entry of entries) (groups[entry[0].charCodeAt(offset) - lowestCode] ??= []).push(entry);
  const children = Array.from(groups, (group) => group && buildTree(group, offset + 1));
  return { token: "", value: undefined, offset, lowestCode, children };
}
