const LOOKALIKES: [RegExp, string][] = [
  [/[\u2018-\u201f]/, "a curly quote"],
  [/\uff1b/, "a full-width semicolon"],
  [/\ufeff/, "a byte-order mark"],
  [/[\uff01-\uff5e\u3000]/, "a full-width character"],
  [/[\xa0\u202f]/, "a no-break space"],
  [/[\u2010-\u2015\u2212]/, "a typographic dash"],
  [/[\udc80-\udcff]/u, "a byte that is not UTF-8"],
  [/[^ -~\t-\r]/u, "the character"],
];

/** Names a character that has no place in source text, such as `a curly quote, U+201C`; `undefined` for plain ASCII. */
export function describeCharacter(character: string): string | undefined {
  const name = LOOKALIKES.find(([pattern]) => pattern.test(character))?.[1];
  const point = character.codePointAt(0) as number;
  return name && `${name}, U+${point.toString(16).toUpperCase().padStart(4, "0")}`;
}
