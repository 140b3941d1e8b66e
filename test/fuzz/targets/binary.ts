import { DecodeError, EncodeError, Reader } from "tagwire";
import { clone, equals } from "tagwire/wkt";
import { attempt, demand, demandSame, hex, type Outcome } from "../checks.js";
import type { Target } from "../dice.js";
import { mutateBytes } from "../mutate-bytes.js";
import type { Subject } from "../subjects.js";
import { Values } from "../values.js";

const summary = ({ value, error }: Outcome) => (error ? `${error.code}: ${error.message}` : hex(value));

/** JavaScript may set the quiet bit of a NaN whenever it moves one. */
function demandAlike(actual: Outcome<Uint8Array>, expected: Outcome<Uint8Array>, what: string): void {
  const [a, b] = [actual.value, expected.value];
  const isQuietBit = (at: number) => (a[at + 1] & 0x7f) === 0x7f && [0x08, 0x40].includes(a[at] ^ b[at]);
  if (a && a.length === b?.length && a.every((byte, at) => byte === b[at] || isQuietBit(at))) return;
  demandSame(summary(actual), summary(expected), what);
}

/** What all of `types` make of the same input. */
function agreed(types: any[], action: (type) => Outcome<Uint8Array>): Outcome<Uint8Array> {
  const [first, ...others] = types.map(action);
  for (const other of others) demandAlike(other, first, "the engines disagree");
  return first;
}

function rewrite(type, bytes: Uint8Array): Outcome<Uint8Array> {
  const { value, error } = attempt(() => type.fromBinary(bytes));
  if (!error) return { value: type.toBinary(value) };
  demand(error instanceof DecodeError && error.offset >= 0 && error.offset <= bytes.length, "an error has no place");
  return { error };
}

function keepingUnknowns<Result>(action: () => Result): Result {
  Reader.discardUnknown = false;
  try {
    return action();
  } finally {
    Reader.discardUnknown = true;
  }
}

/** As in protobuf.js, a 64-bit key of zero is a hash where it is written out, and "0" where it is left out. */
function hasTwoZeroKeys(value): boolean {
  if (typeof value !== "object" || ArrayBuffer.isView(value)) return false;
  return ("0" in value && "\0".repeat(8) in value) || Object.values(value).some(hasTwoZeroKeys);
}

export const decoder =
  (subjects: Subject[]): Target =>
  (dice) => {
    const { name, strict, lenient, Static } = dice.pick(subjects);
    const [type] = strict;
    const valid = () => type.toBinary(new Values(dice, { large: dice.oneIn(20) }).message(type.$plan));
    const input = mutateBytes(dice, Buffer.concat([valid(), ...dice.several(1, valid)]));
    // What lies around the input must not be read.
    const padded = Buffer.concat([Buffer.of(1), input, Buffer.alloc(12, dice.pick([0, 1, 0xff]))]);
    const bytes = dice.oneIn(2) ? padded.subarray(1, -12) : new Uint8Array(input);
    dice.notes = { name, bytes: hex(bytes) };

    const exact = agreed(strict, (type) => rewrite(type, bytes));
    const loose = keepingUnknowns(() => agreed(lenient, (type) => rewrite(type, bytes)));
    demandSame(loose.error?.code, exact.error?.code, "lenient and strict verdicts differ");
    const framed = attempt(() => lenient[0].decode(Reader.create(padded).skip(1), bytes.length));
    demandSame(!framed.error, !exact.error, "the bytes after a message change its verdict");
    if (exact.error) return false;
    // As protobufjs-cli's, static code wants required fields before it merges, and has no message sets.
    const { value, error } = attempt(() => Static.decode(bytes));
    const isExcused =
      error?.code === "missing-required" || name.startsWith(".extended.") || hasTwoZeroKeys(framed.value);
    demand(isExcused || equals(lenient[0], value, framed.value), `static code differs: ${error}`);

    demandAlike(rewrite(type, exact.value), exact, "a second round trip changes the bytes");
    const message = type.fromBinary(bytes);
    const isSame = equals(type, type.fromBinary(loose.value), message);
    demand(isSame || hasTwoZeroKeys(framed.value), "lenient and strict values differ");
    demand(equals(type, clone(type, message), message), "a clone differs");
    demandSame(lenient[0].verify(framed.value), null, "a decoded message is not valid");
    attempt(() => lenient[0].fromObject(JSON.parse(JSON.stringify(framed.value))));
    return true;
  };

export const encoder =
  (subjects: Subject[]): Target =>
  (dice) => {
    const { name, strict, lenient } = dice.pick(subjects);
    const wrong = dice.pick([0, 3, 10]);
    const message = new Values(dice, { wrong, large: true }).message(strict[0].$plan);
    dice.notes = { name, message };

    const [exact, loose] = [strict, lenient].map((types) =>
      agreed(types, (type) => attempt(() => type.toBinary(message))),
    );
    for (const { value, error } of [exact, loose]) {
      demand(!error || (wrong && error instanceof EncodeError), `encoding threw ${error}`);
      const misread = value && attempt(() => strict[0].fromBinary(value)).error;
      demand(!misread || (value !== exact.value && misread.code === "missing-required"), `malformed bytes: ${misread}`);
    }
    if (!wrong) demand(equals(strict[0], strict[0].fromBinary(exact.value), message), "a value has changed");
    if (loose.value) {
      const framed = lenient[0].encodeDelimited(message).finish();
      demandSame(hex(Reader.create(framed).bytes()), hex(loose.value), "a Writer gets other bytes");
    }
    return !exact.error;
  };
