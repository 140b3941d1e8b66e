import type { Case, Files } from "./table.js";

const TOKEN = /"(?:[^"\\\n]|\\.)*"|'(?:[^'\\\n]|\\.)*'|\/\/.*\n?|\/\*[\s\S]*?\*\/|\d[\w.]*|\w+|\S/gu;

const words = (text: string) => text.split(" ");
const TYPES = words(
  "double float int32 int64 uint32 uint64 sint32 sint64 fixed32 fixed64 sfixed32 sfixed64 bool string bytes",
);
const LABELS = words("optional required repeated");
const NUMBERS = words("0 1 2 3 5 9 100 1000 1001 18999 19000 536870911 536870912 2147483647 2147483648 0x10 010");
const LITERALS = [
  ...NUMBERS,
  ...words("-1 -0 4294967295 4294967296 -2147483649 9223372036854775808 -9223372036854775809 18446744073709551616"),
  ...words('1.5 -0.0 1e39 1e-50 .5 inf -inf nan Infinity true false t False "" "a" "\\xff" {} [] A'),
];
const HEADERS = ['syntax = "proto2"', 'syntax = "proto3"', 'edition = "2023"', 'edition = "2024"', 'edition = "2026"'];
const GAPS = [" ", "\n", "\n\n", "\t", "\r\n", "// a\n", " //\n", "/* b */", "/** c\n * é\n\n */", "/**/"];

/** Makes schemas that are near those of the table: mostly well formed, and wrong, if at all, in one or two ways. */
export class Mutator {
  private readonly valid: Case[];
  private readonly vocabulary: string[];
  private readonly statements: string[];
  private readonly settings: string[];

  constructor(
    cases: Case[],
    private state: number,
  ) {
    const text = cases.map(({ files }) => files["a.proto"]).join("\n");
    const harvest = (pattern: RegExp) => [...new Set(text.match(pattern))];
    this.valid = cases.filter(({ outcome }) => outcome.startsWith("ok"));
    this.vocabulary = harvest(/\w+|[!-/:-@[-`{-~]/g);
    this.statements = harvest(/(?<=[;{}] )[\w.][^;{}\n]*(?:;|\{[^{}\n]*\})/g);
    this.settings = harvest(/(?<=option |\[|, )[\w.()]+ = (?:[^,;{}\]\n]+|\{[^{}\n]*\})/g);
  }

  next(): Files {
    const files = { ...this.pick(this.valid).files };
    const name = this.below(4) > 0 ? "a.proto" : this.pick(Object.keys(files));
    for (let count = 1 + this.below(2); count > 0; count--) files[name] = this.mutate(files[name]);
    if (this.below(4) === 0) files[name] = this.join(files[name].match(TOKEN) ?? [], true);
    return files;
  }

  private below(bound: number): number {
    this.state = (Math.imul(this.state, 1664525) + 1013904223) >>> 0;
    return Math.floor((this.state / 2 ** 32) * bound);
  }

  private pick<Item>(items: Item[]): Item {
    return items[this.below(items.length)];
  }

  private join(tokens: string[], withComments: boolean): string {
    const gap = () => Array.from({ length: this.below(5) }, () => this.pick(GAPS)).join("");
    return tokens
      .map(
        (token, index) => `${withComments && (index === 0 || /^[;{}]$/.test(tokens[index - 1])) ? gap() : ""}${token} `,
      )
      .join("");
  }

  private mutate(source: string): string {
    const tokens: string[] = source.match(TOKEN) ?? [];
    // The header is changed only as a whole.
    const where = (test: (token: string, index: number) => boolean) =>
      this.pick([...tokens.keys()].filter((index) => index > 2 && test(tokens[index], index))) ?? tokens.length;
    const among = (list: string[]) => where((token) => list.includes(token));
    const isName = (token: string) => /^[A-Z_]\w*$|^[a-z]$/.test(token);
    const names = [...tokens.filter(isName), "M"];
    const boundary = () => among([";", "{", "}"]) + 1;
    const fieldEnd = () => where((token, index) => token === ";" && /^\d/.test(tokens[index - 1]));
    const put = (index: number, removed: number, ...inserted: string[]) =>
      void tokens.splice(index, removed, ...inserted);
    const setting = () => this.pick(this.settings);
    const changes = [
      () => put(0, 3, this.pick(HEADERS)),
      () =>
        put(
          where(() => true),
          1,
        ),
      () =>
        put(
          where(() => true),
          this.below(2),
          this.pick(this.vocabulary),
        ),
      () => put(where(isName), 1, this.pick(names)),
      () => put(where(isName), 1, this.pick(["", "."]), this.pick(names), ".", this.pick(names)),
      () => put(among(TYPES), 1, this.pick(this.below(2) ? TYPES : names)),
      () => put(among(TYPES), 1, `map<${this.pick(TYPES)}, ${this.pick([...TYPES, ...names])}>`),
      () => put(among(LABELS), 1, this.pick([...LABELS, ""])),
      () => put(among(TYPES), 0, this.pick(LABELS)),
      () => put(among(["message", "enum"]), 0, this.pick(["export", "local"])),
      () =>
        put(
          where((token) => /^\d/.test(token)),
          1,
          this.pick(NUMBERS),
        ),
      () =>
        put(
          where((token, index) => /^[\w"]/.test(token) && /^[=:]$/.test(tokens[index - 1])),
          1,
          this.pick(LITERALS),
        ),
      () => put(boundary(), 0, this.pick(this.statements)),
      () => put(among(["{"]) + 1, 0, this.pick(this.statements)),
      () => put(boundary(), 0, `option ${setting()};`),
      () => put(fieldEnd(), 0, `[${setting()}]`),
      () => put(among(["]"]), 0, ",", setting()),
      () => {
        const start = boundary();
        const statement = tokens.slice(start, tokens.indexOf(";", start) + 1);
        if (this.below(2)) put(start, statement.length);
        if (this.below(3)) put(boundary(), 0, ...statement);
      },
    ];
    this.pick(changes)();
    return this.join(tokens, false);
  }
}
