import { Option } from "commander";
import { TagwireError } from "../../errors.js";
import { describeCharacter } from "../../syntax/characters.js";
import { utf8Chunks } from "./text-stream.js";

/** How the bytes of a payload are spelled. */
export type Encoding = "binary" | "hex" | "base64";

export function encodingOption(side: "input" | "output"): Option {
  return new Option(`--${side}-encoding <encoding>`, `how the ${side}'s bytes are spelled`)
    .choices(["binary", "hex", "base64"])
    .default("binary");
}

/** Spells chunks of bytes out as one line of text. */
export async function* spell(
  chunks: Iterable<Uint8Array> | AsyncIterable<Uint8Array>,
  encoding: Exclude<Encoding, "binary">,
): AsyncGenerator<string> {
  let rest = Buffer.alloc(0);
  for await (const chunk of chunks) {
    const bytes = Buffer.concat([rest, chunk]);
    // Only whole groups of three bytes can be spelled in base64 without padding.
    const end = bytes.length - (bytes.length % 3);
    yield bytes.toString(encoding, 0, end);
    rest = bytes.subarray(end);
  }
  yield `${rest.toString(encoding)}\n`;
}

/** The bytes that chunks of input stand for. */
export async function* unspell(chunks: AsyncIterable<Buffer>, encoding: Encoding): AsyncGenerator<Buffer> {
  if (encoding === "binary") return yield* chunks;
  const reader = encoding === "hex" ? new HexReader() : new Base64Reader();
  const utf8 = new TextDecoder();
  for await (const chunk of utf8Chunks(chunks)) yield reader.read(utf8.decode(chunk, { stream: true }));
  yield Buffer.concat([reader.read(utf8.decode()), reader.end()]);
}

abstract class DigitReader {
  protected abstract readonly encoding: Encoding;
  /** Digits that do not make whole bytes yet. */
  protected digits = "";
  private bytes: Buffer[] = [];
  private line = 1;
  private column = 1;
  private previous = "";

  /** Takes a run of digits, or one other character. */
  protected abstract take(token: string, isDigits: boolean): void;

  /** `tokens` captures runs of digits and matches each other character. `group` digits make whole bytes. */
  constructor(
    private readonly tokens: RegExp,
    private readonly group: number,
  ) {}

  read(text: string): Buffer {
    for (const [token, digits] of text.matchAll(this.tokens)) {
      const endsLine = token === "\r" || token === "\n";
      // Text may have been wrapped at any column.
      if (!endsLine) this.take(token, digits !== undefined);
      else if (token === "\r" || this.previous !== "\r") this.line++;
      this.column = endsLine ? 1 : this.column + token.length;
      this.previous = token;
    }
    this.convert(this.digits.length - (this.digits.length % this.group));
    return Buffer.concat(this.bytes.splice(0));
  }

  end(): Buffer {
    this.finishBytes();
    return Buffer.concat(this.bytes);
  }

  /** In both encodings, one digit on its own is less than a byte. */
  protected checkWholeBytes(): void {
    if (this.digits.length % this.group === 1) throw this.error("a digit is missing");
  }

  protected finishBytes(): void {
    this.checkWholeBytes();
    this.convert(this.digits.length);
  }

  protected unexpected(character: string): TagwireError {
    return this.error(`found ${describeCharacter(character) ?? `"${character}"`}`);
  }

  private convert(count: number): void {
    this.bytes.push(Buffer.from(this.digits.slice(0, count), this.encoding));
    this.digits = this.digits.slice(count);
  }

  private error(reason: string): TagwireError {
    const { encoding, line, column } = this;
    return new TagwireError(`invalid-${encoding}`, `invalid ${encoding} at line ${line}, column ${column}: ${reason}`);
  }
}

/** Reads `0a03`, `0A 03`, `0a:03`, `0a-03`, `0x0a, 0x03` and `\x0a\x03`. */
class HexReader extends DigitReader {
  protected readonly encoding = "hex";
  private afterBackslash = false;

  constructor() {
    super(/([\da-f]+)|./gisu, 2);
  }

  protected take(token: string, isDigits: boolean): void {
    const isX = token === "x" || token === "X";
    if (isDigits) this.digits += token;
    else if (isX && this.digits.length % 2 === 1 && this.digits.endsWith("0")) this.digits = this.digits.slice(0, -1);
    // `8 96 1` must not be read as `89 61`.
    else if (/[\s,:\\-]/.test(token) || (isX && this.afterBackslash)) this.checkWholeBytes();
    else throw this.unexpected(token);
    this.afterBackslash = token === "\\";
  }
}

/** Reads the standard and the URL-safe alphabet, padded or not, and padded pieces one after another. */
class Base64Reader extends DigitReader {
  protected readonly encoding = "base64";

  constructor() {
    super(/([\w+/-]+)|./gsu, 4);
  }

  protected take(token: string, isDigits: boolean): void {
    if (isDigits) this.digits += token;
    else if (token === "=") this.finishBytes();
    else if (token.trim()) throw this.unexpected(token);
  }
}
