import type { Dice } from "./dice.js";
import { HOSTILE_NAMES, NO_PRIMITIVE } from "./hostile.js";

const TOKEN = /"(?:[^"\\\n]|\\.)*"|[\w.+-]+|\s+|./gs;
const words = (text: string) => text.split(" ");

const MARKS = [
  ...words("{ } [ ] < > ( ) , ; : = . - / \\ \" ' # // /* \\u \\x \0 \r \n \ufeff \u00a0 “ \ud800 😀"),
  " ",
];
const NUMERALS = words(
  "0 -0 1 -1 1.5 1e2 1E400 1e-400 1e999999999 0e999999999 00 08 0x 0x1F 1f .5 5. 1e 2147483648 4294967296 " +
    "9007199254740993 9223372036854775808 -9223372036854775809 18446744073709551616 3.5e38 inf -Infinity nan NaN",
);
const PHRASES = words(
  "@type value type.googleapis.com/known.Known type.googleapis.com/google.protobuf.Any /google.protobuf.Value " +
    "[extended.weight] [extended.Item] [a/known.Known] gone 1.5s -0.000000001s 315576000001s a.b,cD AQ== A_-= " +
    "0000-01-01T00:00:00Z 9999-12-31T23:59:60.5-01:00 \\ud800 \\u0000 \\377 \\U00110000 true null features default",
);
const WORDS = [...NUMERALS, ...PHRASES, ...HOSTILE_NAMES];
const NAMES = HOSTILE_NAMES.filter((name) => /^\w+$/.test(name));

/** Changes a few tokens of a schema, of JSON or of text format. */
export function mutateText(dice: Dice, text: string): string {
  let tokens: string[] = text.match(TOKEN) ?? [""];
  for (let count = dice.integer(1, 2); count > 0; count--) {
    const where = (pattern: RegExp) => dice.pick([...tokens.keys()].filter((at) => pattern.test(tokens[at]))) ?? 0;
    const at = where(/\S/);
    const token = tokens[at] ?? "";
    const cut = dice.integer(0, token.length);
    dice.either<unknown>(
      () => tokens.splice(at, dice.integer(1, 4)),
      () => tokens.splice(at, dice.integer(0, 1), dice.pick(MARKS)),
      () => tokens.splice(where(/^[\w-]/), 1, dice.pick(WORDS)),
      () => tokens.splice(where(/^[\d-]/), 1, dice.pick(NUMERALS)),
      () => tokens.splice(where(/^"/), 1, `"${dice.pick(WORDS)}"`),
      () => tokens.splice(at, 1, token.slice(0, cut), dice.pick(MARKS), token.slice(cut)),
      () => tokens.splice(at, 1, tokens[where(/\w/)]),
      () => tokens.splice(where(/[,;{\n]/), 0, ...tokens.slice(at, at + dice.integer(1, 12))),
      () => {
        const [name, hostile] = [tokens[where(/^[a-z_]\w*$/i)], dice.pick(NAMES)];
        tokens = tokens.map((token) => (token === name ? hostile : token));
      },
    );
  }
  return tokens.slice(0, dice.oneIn(15) ? dice.integer(0, tokens.length) : undefined).join("");
}

const define = (object: object, key: string, value: unknown) =>
  Object.defineProperty(object, key, { value, enumerable: true, writable: true, configurable: true });

export function placesIn(json: unknown): [any, string][] {
  if (!json || typeof json !== "object") return [];
  return Object.keys(json).flatMap((key) => [[json, key], ...placesIn(json[key])] as [any, string][]);
}

/** A copy of a JSON value with a few keys and values changed. `keys` are added to those that it may gain. */
export function mutateJson(dice: Dice, json: unknown, keys: string[] = PHRASES): any {
  const copy = (value: unknown) => JSON.parse(JSON.stringify(value) ?? "null");
  const top = [copy(json)];
  for (let count = dice.integer(1, 3); count > 0; count--) {
    const places = placesIn(top);
    const [holder, key] = dice.pick(places);
    const [other, otherKey] = dice.pick(places);
    const name = dice.either(
      () => dice.pick(HOSTILE_NAMES),
      () => dice.pick(keys),
      () => otherKey,
    );
    const value = dice.either(
      () => copy(dice.pick([null, true, 0, -1, 1.5, 2 ** 31, 1e300, "", [], {}, [null], [[]], [{}]])),
      () => copy(NO_PRIMITIVE),
      () => dice.pick(WORDS),
      () => name,
      () => copy(other[otherKey]),
      () =>
        define({}, name, copy(dice.pick([holder[key], null, 1, dice.pick(WORDS), NO_PRIMITIVE, { polluted: true }]))),
    );
    if (Array.isArray(holder) || dice.oneIn(3)) define(holder, key, value);
    else if (dice.oneIn(2)) define(holder, name, value);
    else {
      if (!dice.oneIn(4)) define(holder, name, holder[key]);
      delete holder[key];
    }
  }
  return top[0];
}
