import { configure, parse, Root, Service } from "tagwire";
import { compile, compileDescriptorSet, loadDescriptorSet } from "tagwire/compiler";
import "tagwire/ext/descriptor";
import { fromJsonString, toJsonString } from "tagwire/json";
import { mock } from "tagwire/mock";
import { fromText, toText } from "tagwire/text";
import { Mutator } from "../../compiler/mutate.js";
import { type Files, readTable } from "../../compiler/table.js";
import { evaluateGenerated } from "../../generate/evaluate.js";
import { attempt, demand, demandSame, hex } from "../checks.js";
import type { Dice, Target } from "../dice.js";
import { damage, mutateBytes } from "../mutate-bytes.js";
import { mutateJson, mutateText } from "../mutate-text.js";
import { staticRoot } from "../pbjs.js";
import { definitionsIn, fixedSchemas, inMemory, loadFrom, typesIn } from "../subjects.js";

const table = readTable();
const valid: Files[] = [
  ...table.filter(({ outcome }) => outcome.startsWith("ok")).map(({ files }) => files),
  ...Object.values(fixedSchemas).flatMap((schema) => Array(10).fill({ "a.proto": schema })),
];
const isOwn = ({ fullName }) => !fullName.startsWith(".google.protobuf");

/** Does with a schema what programs do. Any step may refuse it, but the bytes that a type writes, it must read. */
export function exercise(dice: Dice, root, oddsOfConverting = 3): void {
  configure({ eval: dice.oneIn(2) });
  try {
    const types = typesIn(root).filter(isOwn);
    for (const type of types.length > 2 ? [dice.pick(types), dice.pick(types)] : types) exerciseType(type);
    for (const service of definitionsIn(root)) if (service instanceof Service) attempt(() => service.create(() => {}));
    if (dice.oneIn(oddsOfConverting)) attempt(() => Root.fromJSON(JSON.parse(JSON.stringify(root.toJSON()))));
    if (dice.oneIn(oddsOfConverting)) attempt(() => Root.fromDescriptor(root.toDescriptor()));
  } finally {
    configure({ eval: true });
  }
}

function exerciseType(type): void {
  attempt(() => type.toObject(type.fromObject({}), { defaults: true, oneofs: true, longs: String, bytes: String }));
  const { value: message, error } = attempt(() => mock(type, { seed: 1 }));
  demand(
    error?.offset === undefined || error.code === "missing-required",
    `a type cannot read its own bytes: ${error}`,
  );
  if (!message) return;
  type.verify(message);
  attempt(() => type.toBinary(type.fromObject(type.toObject(message, { enums: String, json: true }))));
  attempt(() => fromJsonString(type, toJsonString(type, message)));
  attempt(() => fromText(type, toText(type, message)));
}

export const schema = (seed: number): Target => {
  const mutator = new Mutator(table, seed);
  return (dice) => {
    const files: Record<string, string | Uint8Array> = dice.oneIn(3) ? mutator.next() : { ...dice.pick(valid) };
    const text = dice.oneIn(4) ? (files["a.proto"] as string) : mutateText(dice, files["a.proto"] as string);
    files["a.proto"] = dice.oneIn(20)
      ? damage(dice, Buffer.from(`\ufeff${text}`, dice.pick(["utf8", "utf16le"])))
      : text;
    dice.notes = files;

    attempt(() => parse(text, { keepCase: dice.oneIn(2), alternateCommentMode: dice.oneIn(2) }));
    const loaded = attempt(() => loadFrom(files, ["a.proto"])).value;
    if (loaded) exercise(dice, loaded);
    const compiled = attempt(() => compile("a.proto", inMemory(files))).value;
    if (!compiled) return false;
    exercise(dice, compiled);
    const options = { includeImports: true, includeSourceInfo: dice.oneIn(4), retainOptions: true };
    const set = compileDescriptorSet("a.proto", { ...inMemory(files), ...options });
    const again = compileDescriptorSet("a.proto", {
      ...inMemory({}),
      includePaths: [],
      descriptorSets: [set],
      ...options,
    });
    demandSame(hex(again), hex(set), "a descriptor set changes on its way through");
    if (dice.oneIn(3)) attempt(() => evaluateGenerated(["a.proto"], inMemory(files)));
    return true;
  };
};

function remembered<Result>(make: (files: Files) => Result): (files: Files) => Result {
  const results = new Map<Files, Result>();
  return (files) => results.get(files) ?? results.set(files, make(files)).get(files);
}

export const descriptorSet = (): Target => {
  // Built-in files are left out: they would draw nearly every change.
  const setOf = remembered((files) => {
    const options = { ...inMemory(files), retainOptions: true };
    return attempt(() => compileDescriptorSet(Object.keys(files), options)).value ?? new Uint8Array();
  });
  return (dice) => {
    const bytes = mutateBytes(dice, setOf(dice.pick(valid)));
    dice.notes = { bytes: hex(bytes) };
    const lenient = attempt(() => Root.fromDescriptor(bytes).resolveAll()).value;
    if (lenient) exercise(dice, lenient);
    const root = attempt(() => loadDescriptorSet(bytes)).value;
    if (!root) return false;
    exercise(dice, root);
    const sources = { includePaths: [], descriptorSets: [bytes] };
    attempt(() => (dice.oneIn(2) ? evaluateGenerated([], sources) : compileDescriptorSet([], sources)));
    return true;
  };
};

const DESCRIPTOR_KEYS = (
  "nested fields values methods oneofs oneof options parsedOptions valuesOptions comment comments id type keyType " +
  "rule required repeated extend extensions reserved group edition 2023 proto2 default packed features json_name " +
  "jsonName protoName proto3_optional message_set_wire_format requestType requestStream int64 bytes string"
).split(" ");

export const jsonDescriptor = (): Target => {
  const jsonOf = remembered((files) => {
    const json = attempt(() => loadFrom(files, ["a.proto"]).toJSON()).value ?? {};
    if (json.nested?.google?.nested?.protobuf?.nested.FileOptions) return undefined;
    return json;
  });
  return (dice) => {
    const json = mutateJson(dice, jsonOf(dice.pick(valid)) ?? jsonOf(valid.at(-dice.integer(1, 50))), DESCRIPTOR_KEYS);
    dice.notes = { json: JSON.stringify(json) };
    const root = attempt(() => Root.fromJSON(json)).value;
    if (root) exercise(dice, root);
    if (root && dice.oneIn(4)) attempt(() => staticRoot(json));
    return !!root;
  };
};
