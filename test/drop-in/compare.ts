import protobufjs from "protobufjs";
import tagwire from "tagwire";
import { expect, test } from "vitest";

const isReflected = (value) =>
  value instanceof protobufjs.ReflectionObject || value instanceof tagwire.ReflectionObject;
const isMessage = (value) => value instanceof protobufjs.Message || value instanceof tagwire.Message;

const STUMBLED = "TypeError: …";

/** Text that is equal for values that a program could not tell apart, whichever library made them. */
export function show(value, { sorted = false } = {}): string {
  const inner = (item) => show(item, { sorted });
  if (typeof value === "string") return JSON.stringify(value);
  if (typeof value === "bigint") return `${value}n`;
  if (typeof value === "function") return "function";
  if (value === null || typeof value !== "object") return Object.is(value, -0) ? "-0" : String(value);
  if (isReflected(value)) return `<${value}>`;
  // Where protobuf.js stumbles over an argument, the words are the engine's.
  if (value instanceof TypeError && /^Cannot read|is not a function$/.test(value.message)) return STUMBLED;
  if (value instanceof Error) return `${value instanceof TypeError ? "TypeError" : "Error"}: ${value.message}`;
  if (value instanceof Uint8Array) return `${value.constructor.name}(${Buffer.from(value).toString("hex")})`;
  if (Array.isArray(value)) return `[${value.map(inner).join(", ")}]`;
  if (value.__isLong__) return `Long(${value}${value.unsigned ? "u" : ""})`;
  const keys = sorted ? Object.keys(value).sort() : Object.keys(value);
  const members = keys.map((key) => `${JSON.stringify(key)}: ${inner(value[key])}`).join(", ");
  const prototype = Object.getPrototypeOf(value);
  const kind = prototype === Object.prototype ? "" : prototype ? "derived" : "bare";
  return `${isMessage(value) ? value.$type?.name : kind}{${members}}`;
}

/** What `probe` returns or throws. */
export function outcome(probe: () => unknown, options?: { sorted: boolean }): string {
  try {
    return show(probe(), options);
  } catch (error) {
    return `throws ${show(error)}`;
  }
}

type Program = (library: any, see: (probe: () => unknown) => void) => unknown;

/** Runs `program` on protobuf.js and on tagwire. Every probe passed to `see` must return or throw the same. */
export function agree(name: string, program: Program, peer: object = protobufjs): void {
  test(name, async () => {
    const run = async (library) => {
      const seen: [source: string, outcome: string][] = [];
      await program(library, (probe) => seen.push([String(probe).replace(/\s+|__vite\w+\./g, " "), outcome(probe)]));
      return seen;
    };
    const [theirs, ours] = [await run(peer), await run(tagwire)];
    expect(theirs.length).toBeGreaterThan(0);
    const differences = theirs.flatMap(([source, expected], index) => {
      const actual = ours[index]?.[1];
      const same = expected === `throws ${STUMBLED}` ? actual?.startsWith("throws ") : actual === expected;
      return same ? [] : `#${index} ${source}\n  theirs: ${expected}\n  ours:   ${actual}`;
    });
    if (differences.length) expect.fail(differences.join("\n"));
    expect(ours.length).toBe(theirs.length);
  });
}

/** The named members of an object. */
export const pick = (object, names: string) =>
  Object.fromEntries(names.split(" ").map((name) => [name, name === "hasPresence" ? !!object[name] : object[name]]));

export const FIELD_MEMBERS =
  "name fullName rule type id extend repeated map required optional packed delimited hasPresence long bytes message " +
  "partOf typeDefault defaultValue resolvedType resolved extensionField declaringField protoName jsonName options comment";
