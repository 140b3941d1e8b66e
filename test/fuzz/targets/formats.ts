import * as protojson from "tagwire/ext/protojson";
import * as textformat from "tagwire/ext/textformat";
import { fromJson, fromJsonString, ParseError, toJson, toJsonString } from "tagwire/json";
import { fromText, toText } from "tagwire/text";
import { equals } from "tagwire/wkt";
import { attempt, demand, demandSame, hex } from "../checks.js";
import type { Dice, Target } from "../dice.js";
import { mutateBytes } from "../mutate-bytes.js";
import { mutateJson, mutateText } from "../mutate-text.js";
import type { Subject } from "../subjects.js";
import { Values } from "../values.js";

/** A subject, and what `write` makes of one of its messages. Some have no JSON, such as a `Value` of NaN. */
function sample(dice: Dice, subjects: Subject[], write: (type, message) => string) {
  const { name, strict, lenient } = dice.pick(subjects);
  const [type] = strict;
  const message = new Values(dice).message(type.$plan);
  dice.notes = { name, message };
  const damaged = attempt(() => type.fromBinary(mutateBytes(dice, type.toBinary(message)))).value;
  const text = attempt(() => write(type, dice.oneIn(4) && damaged ? damaged : message)).value ?? "{}";
  return { type, generated: strict.at(-1), lenient: lenient[0], text };
}

/** Reads with each kind of type, and gives the message if there is one. */
function readAlike({ type, generated, lenient }, read: (type) => object): any {
  const [exact, other, loose] = [type, generated, lenient].map((type) => attempt(() => read(type)));
  demandSame(other.error?.message, exact.error?.message, "generated and compiled verdicts differ");
  if (loose.value) lenient.toBinary(loose.value);
  if (exact.error) demand(exact.error instanceof ParseError && exact.error.line > 0, "an error has no place");
  else demandSame(hex(generated.toBinary(other.value)), hex(type.toBinary(exact.value)), "values differ");
  return exact.value;
}

export const json =
  (subjects: Subject[]): Target =>
  (dice) => {
    const style = { printDefaults: dice.oneIn(4), protoNames: dice.oneIn(4), indent: dice.pick([0, 0, 1]) };
    const subject = sample(dice, subjects, (type, message) => toJsonString(type, message, style));
    const { type, lenient } = subject;
    const text = dice.oneIn(2)
      ? mutateText(dice, subject.text)
      : JSON.stringify(mutateJson(dice, JSON.parse(subject.text)));
    const options = { ignoreUnknownFields: dice.oneIn(3), registry: type.root };
    dice.notes = { name: type.fullName, text, ignoreUnknownFields: options.ignoreUnknownFields };

    const message = readAlike(subject, (type) => fromJsonString(type, text, options));
    attempt(() => protojson.fromJsonString(lenient, text));
    let parsed: any;
    try {
      parsed = JSON.parse(text.replace(/^\ufeff/, ""));
    } catch {
      demand(!message, "what JSON.parse refuses was read");
      return false;
    }
    attempt(() => type.toBinary(fromJson(type, parsed, options)));
    attempt(() => lenient.verify(parsed));
    attempt(() => lenient.toBinary(lenient.fromObject(parsed)));
    if (!message) return false;
    // A `NullValue` of any number is written as null.
    if (message.nothing) return true;
    const written = toJsonString(type, message);
    demand(equals(type, fromJsonString(type, written), message), "a round trip changes the message");
    demand(equals(type, fromJson(type, toJson(type, message)), message), "a round trip by value changes the message");
    return true;
  };

export const text =
  (subjects: Subject[]): Target =>
  (dice) => {
    const subject = sample(dice, subjects, (type, message) => toText(type, message, { expandAny: dice.oneIn(2) }));
    const { type, lenient } = subject;
    const text = mutateText(dice, subject.text);
    const options = { ignoreUnknownFields: dice.oneIn(3), registry: type.root };
    dice.notes = { name: type.fullName, text, ignoreUnknownFields: options.ignoreUnknownFields };

    const message = readAlike(subject, (type) => fromText(type, text, options));
    attempt(() => textformat.toText(lenient, textformat.fromText(lenient, text)));
    if (!message) return false;
    // Either format writes a lone surrogate as U+FFFD.
    const expected = type.fromBinary(type.toBinary(message));
    demand(equals(type, fromText(type, toText(type, message)), expected), "a round trip changes the message");
    return true;
  };
