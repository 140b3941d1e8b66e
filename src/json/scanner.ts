import { excerpt, Fault, tooDeep } from "../format/errors.js";
import { describeCharacter } from "../syntax/characters.js";
import { settings } from "../wire/settings.js";
import {
  BACKSLASH,
  CLOSE_ARRAY,
  CLOSE_OBJECT,
  COLON,
  COMMA,
  hasLoneSurrogate,
  isDigit,
  isPlainWord,
  LETTER_F,
  LETTER_N,
  LETTER_T,
  MINUS,
  OPEN_ARRAY,
  OPEN_OBJECT,
  QUOTE,
  SPACE,
} from "./characters.js";
import type { Input } from "./input.js";
import type { Names } from "./names.js";

const NUMBER = /-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][+-]?\d+)?(?![\w.])/y;
const ESCAPE = /\\(?:["\\/bfnrt]|u[\da-fA-F]{4})/y;
const TOKEN = /"(?:[^"\\\n]|\\.){0,100}"?|[\w.+-]{1,101}|./suy;

/** In V8, a slice of this many characters keeps the whole text alive. */
const SHARED_SLICE_LENGTH = 13;

/** A cursor over JSON text. It knows the syntax, and nothing of schemas. */
export class Scanner {
  at: number;
  /** Where the token last looked at starts: the place of any `Fault`. */
  mark = 0;

  readonly bytes: Uint8Array;
  private readonly view: DataView;

  constructor(
    readonly text: string,
    { bytes, view }: Input,
  ) {
    this.bytes = bytes;
    this.view = view;
    this.at = bytes[0] > 0x7f && text[0] === "\ufeff" ? 1 : 0;
  }

  /** Moves to the next token and gives its first character, or 0 at the end. */
  peek(): number {
    const code = this.bytes[(this.mark = this.at)];
    return code > SPACE ? code : this.skipSpace();
  }

  private skipSpace(): number {
    const { bytes } = this;
    let { at } = this;
    let code = bytes[at];
    while (code === SPACE || code === 10 || code === 13 || code === 9) code = bytes[++at];
    this.mark = this.at = at;
    return code;
  }

  /** Enters an object; true if it has a member. */
  openObject(): boolean {
    if (this.peek() !== OPEN_OBJECT) throw this.mismatch("object");
    this.at++;
    return !this.accept(CLOSE_OBJECT);
  }

  /** Enters an array; true if it has an element. */
  openArray(): boolean {
    if (this.peek() !== OPEN_ARRAY) throw this.mismatch("array");
    this.at++;
    return !this.accept(CLOSE_ARRAY);
  }

  /** After a member or element: true if another follows, false if `close` did. */
  more(close: number): boolean {
    const code = this.peek();
    if (code !== COMMA && code !== close) throw this.unexpected(`"," or "${String.fromCharCode(close)}"`);
    this.at++;
    return code === COMMA;
  }

  private accept(code: number): boolean {
    if (this.peek() !== code) return false;
    this.at++;
    return true;
  }

  colon(): void {
    if (!this.accept(COLON)) throw this.unexpected('":"');
  }

  end(): void {
    this.skipSpace();
    if (this.at < this.text.length) throw this.unexpected("the end of the input");
  }

  acceptNull(): boolean {
    return this.peek() === LETTER_N && this.acceptWord("null");
  }

  boolean(): boolean {
    const code = this.peek();
    if (code === LETTER_T && this.acceptWord("true")) return true;
    if (code === LETTER_F && this.acceptWord("false")) return false;
    throw this.mismatch("boolean");
  }

  private acceptWord(word: string): boolean {
    const { bytes, at } = this;
    for (let i = 0; i < word.length; i++) if (bytes[at + i] !== word.charCodeAt(i)) return false;
    this.at = at + word.length;
    return true;
  }

  /** A member's key, without the colon. */
  key(): string {
    if (this.peek() !== QUOTE) throw this.unexpected("a key in double quotes");
    return this.string();
  }

  /** Moves past a string only if it is one of `names`, and gives what it stands for. */
  name<Value>(names: Names<Value>): Value | undefined {
    if (this.peek() !== QUOTE) return undefined;
    let value = names.match(this.bytes, this.view, this.at + 1);
    if (value !== undefined) this.at += names.matched + 1;
    else if ((value = names.get(this.string())) === undefined) this.at = this.mark;
    return value;
  }

  /** A string that a message may keep: it holds on to no other part of the text. */
  ownString(): string {
    const value = this.string();
    return value.length < SHARED_SLICE_LENGTH ? value : ` ${value}`.slice(1);
  }

  string(): string {
    if (this.peek() !== QUOTE) throw this.mismatch("string");
    const { bytes, view } = this;
    const start = this.at + 1;
    let at = start;
    while (isPlainWord(view.getInt32(at, true))) at += 4;
    for (let code = bytes[at]; code !== QUOTE; code = bytes[++at]) {
      if (code < SPACE || code === BACKSLASH) return this.unusualString(at);
    }
    this.at = at + 1;
    return this.text.slice(start, at);
  }

  /** Finishes a string in which `at` is an escape, a surrogate or a control character. */
  private unusualString(at: number): string {
    const { text } = this;
    while (this.bytes[at] !== QUOTE) {
      const code = at < text.length ? text.charCodeAt(at) : 10;
      if (code === 10 || code === 13) throw this.invalid("unterminated string", this.mark);
      if (code < SPACE) throw this.invalid("a control character in a string must be escaped", at);
      if (code !== BACKSLASH) at++;
      else {
        ESCAPE.lastIndex = at;
        if (!ESCAPE.test(text)) throw this.invalid("invalid escape in a string", at);
        at = ESCAPE.lastIndex;
      }
    }
    const value: string = JSON.parse(text.slice(this.mark, (this.at = at + 1)));
    if (hasLoneSurrogate(value)) throw unpairedSurrogate();
    return value;
  }

  /** The text of a number, or the inside of a string that should hold one. */
  numeral(expected: string): string {
    if (this.peek() === QUOTE) return this.string();
    NUMBER.lastIndex = this.at;
    if (!NUMBER.test(this.text)) throw this.mismatch(expected);
    return this.text.slice(this.mark, (this.at = NUMBER.lastIndex));
  }

  /** Checks the syntax of any value, and moves past it. */
  skipValue(nesting = 0): void {
    checkNesting(nesting);
    const code = this.peek();
    if (code === OPEN_OBJECT) {
      for (let more = this.openObject(); more; more = this.more(CLOSE_OBJECT)) {
        this.key();
        this.colon();
        this.skipValue(nesting + 1);
      }
    } else if (code === OPEN_ARRAY) {
      for (let more = this.openArray(); more; more = this.more(CLOSE_ARRAY)) this.skipValue(nesting + 1);
    } else if (code === QUOTE || code === MINUS || isDigit(code)) this.numeral("number");
    else if (!["null", "true", "false"].some((word) => this.acceptWord(word))) throw this.unexpected("a value");
  }

  /** The next token is not the kind of value that the schema asks for, or no value at all. */
  mismatch(expected: string): Fault {
    const token = this.token();
    NUMBER.lastIndex = 0;
    const isValue = /^["[{]|^(?:null|true|false)$/.test(token) || NUMBER.test(token);
    return isValue
      ? new Fault("invalid-value", `expected ${expected}, found ${excerpt(token)}`)
      : this.unexpected(expected);
  }

  private unexpected(expected: string): Fault {
    const token = this.token();
    const found = token
      ? (describeCharacter(token[0] === '"' ? '"' : token) ?? excerpt(token))
      : "the end of the input";
    return this.invalid(`expected ${expected}, found ${found}`, this.at);
  }

  private token(): string {
    TOKEN.lastIndex = this.at;
    return TOKEN.exec(this.text)?.[0] ?? "";
  }

  private invalid(reason: string, at: number): Fault {
    this.mark = at;
    return new Fault("invalid-json", `invalid JSON: ${reason}`);
  }
}

/** Limits JSON that is read without a schema. One level of messages can take two of JSON: a list, then an object. */
export function checkNesting(nesting: number): void {
  if (nesting > 2 * settings.recursionLimit + 2) throw tooDeep();
}

export function unpairedSurrogate(): Fault {
  return new Fault("invalid-utf8", "unpaired surrogate in a string");
}
