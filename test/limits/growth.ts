import { parse, Root } from "tagwire";
import { check, compileDescriptorSet, loadDescriptorSet } from "tagwire/compiler";
import "tagwire/ext/descriptor";
import { fromJsonString, toJsonString } from "tagwire/json";
import { decodeDelimited } from "tagwire/stream";
import { fromText, toText } from "tagwire/text";
import { clone, equals, merge } from "tagwire/wkt";
import { attempt } from "../fuzz/checks.js";
import { inMemory } from "../fuzz/subjects.js";
import { generateFiles } from "../generate/evaluate.js";
import { all } from "../support/iterables.js";
import { compileText, nestBytes, PROTO2, parseText, repeated, times } from "./inputs.js";
import { Loaded, Node, perEngine } from "./types.js";

/** A usual size, a maker of input of any size, and the work whose cost must grow in step with it. */
export type Growth = [usual: number, make: (size: number) => any, use: (input: any) => unknown];

const MERGES = {
  "tiny packed runs": "3a0101",
  "packed runs of undeclared enum values": "72020105",
  "merges of a list": "0a051200 3a0101",
  "merges of a oneof": "42023801",
  "a oneof that keeps changing": "42023801 4a023801",
  "merges of a map": "0a066a0408011001",
  "merges of a group": "230a02380124",
  "merges of unknown fields": "0a027801",
  "merges of short and long unknown fields": `0a46 7801 7a42${"00".repeat(66)}`,
  "merges that supply a required field late": "9a0104 12020801 9a0102 0801",
};

const counts = (size: number) => ({
  counts: Object.fromEntries(Array.from({ length: size }, (_, i) => [i * 7919, i])),
});
const names = (size: number) => ({ named: Object.fromEntries(Array.from({ length: size }, (_, i) => [`k${i}`, {}])) });

const binary = perEngine((type) => {
  const rewrite = (bytes: Uint8Array) => {
    const message = type.fromBinary(bytes);
    return [message, type.toBinary(message)];
  };
  const rows = Object.entries(MERGES).map(([name, hex]): [string, Growth] => [
    name,
    [10_000, (size) => repeated(hex.replaceAll(" ", ""), size), rewrite],
  ]);
  return {
    ...Object.fromEntries(rows),
    "a map of integers": [5000, (size) => Node.toBinary(counts(size)), rewrite],
    "a map of messages": [2000, (size) => Node.toBinary(names(size)), rewrite],
    "bytes under 99 levels": [
      1e6,
      (size) => nestBytes(["0a"], 99, Node.toBinary({ data: new Uint8Array(size) })),
      rewrite,
    ],
  } as Record<string, Growth>;
});

const readJson = (text: string) => attempt(() => fromJsonString(Node, text));
const readText = (text: string) => attempt(() => fromText(Node, text));
const long = (template: string, unit: string, use: Growth[2]): Growth => [
  200_000,
  (size) => template.replace("*", unit.repeat(size / unit.length)),
  use,
];

const formats: Record<string, Growth> = {
  "JSON: digits of an integer": long('{"big":*}', "9", readJson),
  "JSON: digits in quotes": long('{"big":"*"}', "9", readJson),
  "JSON: zeros before an exponent": long('{"big":1*1e-5}', "0", readJson),
  "JSON: zeros in a fraction": long('{"big":1.*1}', "0", readJson),
  "JSON: digits of an exponent": long('{"big":1e*}', "9", readJson),
  "JSON: digits of a double": long('{"real":0.*}', "9", readJson),
  "JSON: digits of a map key": long('{"counts":{"*":1}}', "9", readJson),
  "JSON: digits of a time": long('{"time":"2020-01-01T00:00:00.*Z"}', "9", readJson),
  "JSON: escapes": long('{"text":"*"}', "\\n", readJson),
  "JSON: base64 padding": long('{"data":"*A"}', "=", readJson),
  "JSON: a field mask": long('{"mask":"*a"}', "aB,", readJson),
  "JSON: a map": [2000, names, (message) => fromJsonString(Node, toJsonString(Node, message))],
  "JSON: Any with its type last": [
    2000,
    (size) => `{"list":[${'{"any":{"big":1,"@type":"/Node"}},'.repeat(size)}{}]}`,
    readJson,
  ],
  "text: digits of an integer": long("big: *", "9", readText),
  "text: hexadecimal digits": long("big: 0x*", "f", readText),
  "text: digits of a double": long("real: *x", "9", readText),
  "text: adjacent strings": long("text: *", '"\\1" ', readText),
  "text: a repeated field": long("*", "numbers: [1] ", readText),
  "text: a repeated extension": long("*", "[extra]: 1 ", readText),
  "text: comments": long("*", "#\n", readText),
  "text: a map": [2000, counts, (message) => fromText(Node, toText(Node, message))],
  "text: unknown fields": [
    10_000,
    (size) => Node.fromBinary(repeated("7a027801", size)),
    (message) => toText(Node, message),
  ],
  "encode: digits": long("*", "9", (big) => [Loaded.toBinary({ big }), attempt(() => Node.toBinary({ big }))]),
  "fromObject: digits": long("*", "9", (big) => Loaded.fromObject({ big, real: big })),
  "convert: a map": [2000, names, (object) => [Loaded.verify(object), Loaded.toObject(Loaded.fromObject(object))]],
  "clone and equals: a map": [5000, counts, (message) => equals(Node, clone(Node, message), message)],
  "merge: many times": [
    2000,
    (size) => Array(size).fill(Node.fromBinary(repeated("3801780142027801", 1))),
    (sources) => sources.reduce((target, source) => merge(Node, target, source), Node.create()),
  ],
  "stream: a message in single bytes": [
    5000,
    (size) => Array.from(Node.encodeDelimited({ data: new Uint8Array(size) }).finish(), (byte) => Uint8Array.of(byte)),
    (chunks) => all(decodeDelimited(Node, chunks)),
  ],
};

const fields = (size: number, each = (i: number) => `optional int32 f${i} = ${20_000 + i};`) => times(size, each);
const OPTIONS = (size: number) =>
  `message O { ${fields(size)} } extend google.protobuf.MessageOptions { optional O o = 5000; }`;

/** Schemas that protoc accepts. */
const SCHEMAS: Record<string, (size: number) => string> = {
  "a chain of messages": (size) => times(size, (i) => `message M${i} { optional M${(i + 1) % size} m = 1; }`),
  fields: (size) => `message M { ${fields(size)} }`,
  "members of a oneof": (size) => `message M { oneof o { ${fields(size).replaceAll("optional", "")} } }`,
  oneofs: (size) => `message M { ${fields(size, (i) => `oneof o${i} { bool f${i} = ${20_000 + i}; }`)} }`,
  groups: (size) => `message M { ${fields(size, (i) => `optional group G${i} = ${20_000 + i} {}`)} }`,
  "fields between reserved ranges": (size) =>
    `message M { ${times(size, (i) => `reserved ${20_000 + 2 * i}; reserved "r${i}"; optional bool f${i} = ${20_001 + 2 * i};`)} }`,
  "enum values between reserved ranges": (size) =>
    `enum E { ${times(size, (i) => `reserved ${2 * i + 1}; reserved "R${i}"; V${i} = ${2 * i};`)} }`,
  "fields of a large enum": (size) =>
    `enum E { ${times(size, (i) => `V${i} = ${i};`)} } message M { ${fields(size).replaceAll("int32", "E")} }`,
  "extensions and their ranges": (size) =>
    `extend M { ${fields(size)} } message M { ${times(size, (i) => `extensions ${20_000 + i};`)} }`,
  methods: (size) => `message M {} service S { ${times(size, (i) => `rpc R${i}(M) returns (M);`)} }`,
  "members of an option": (size) => `${OPTIONS(size)} message M { ${times(size, (i) => `option (o).f${i} = 1;`)} }`,
  "dotted options": (size) =>
    `message O { optional int32 a = 1; }
    extend google.protobuf.MessageOptions { ${fields(size).replaceAll("int32", "O")} }
    message M { ${times(size, (i) => `option (f${i}).a = 1;`)} }`,
  comments: (size) =>
    `${"// a\n".repeat(size * 10)}message M { ${fields(size, (i) => `/** a */ optional bool f${i} = ${20_000 + i}; /* b */`)} }`,
  "digits of a default": (size) => `message M { optional double d = 1 [default = 0.${"9".repeat(size * 100)}]; }`,
};

/** Schemas that only protobuf.js accepts. */
export const LENIENT_SCHEMAS: Record<string, (size: number) => string> = {
  "names that only a search finds": (size) =>
    times(size, (i) => `message A${i} { message B${i} {} } message M${i} { optional B${i} b = 1; }`),
  "searches for paths that start alike": (size) =>
    times(size, (i) => `message A${i} { message X { message B${i} {} } } message M${i} { optional X.B${i} b = 1; }`),
  "searches for extended messages": (size) =>
    times(size, (i) => `message A${i} { message B${i} {} } extend B${i} { optional bool f${i} = 1; }`),
  "a feature that is set again": (size) => `message M { ${times(size * 5, () => "option features.a = 1;")} }`,
  "features and fields": (size) => `message M { ${times(size, (i) => `option features.f${i} = 1;`)} ${fields(size)} }`,
  "options above nested messages": (size) =>
    `message M { ${times(size, (i) => `message N${i} {} option features.f${i} = 1;`)} }`,
  "digits of an integer": (size) => `message M { optional int64 i = 1 [default = ${"9".repeat(size * 100)}]; }`,
};

/** Builds the codecs too, where the schema has a message `M`. */
function use(root) {
  root.nested.M?.toBinary(root.nested.M.fromBinary(new Uint8Array()));
  return root;
}

const OPTION_HOLDER = { nested: { google: { nested: { protobuf: { nested: { MessageOptions: { fields: {} } } } } } } };
const withDescriptor = (text: string) => use(parse(text, Root.fromJSON(OPTION_HOLDER)).root.resolveAll());
const sources = (text: string) => inMemory({ "a.proto": PROTO2 + text });

export const growths: Record<string, Growth> = { ...binary, ...formats };
for (const [name, make] of Object.entries({ ...SCHEMAS, ...LENIENT_SCHEMAS })) {
  growths[`parse: ${name}`] = [1000, make, withDescriptor];
}
for (const [name, make] of Object.entries(SCHEMAS)) {
  growths[`compile: ${name}`] = [1000, make, (text) => use(compileText(PROTO2 + text))];
}
Object.assign(growths, {
  "check: mistakes": [
    500,
    (size) => sources(times(size, (i) => `message M${i} { optional N${i} n = 1; }`)),
    (options) => check("a.proto", options),
  ],
  generate: [
    300,
    (size) => sources(SCHEMAS["a chain of messages"](size)),
    (options) => generateFiles(["a.proto"], options),
  ],
  loadDescriptorSet: [
    1000,
    (size) => compileDescriptorSet("a.proto", sources(SCHEMAS["a chain of messages"](size))),
    loadDescriptorSet,
  ],
  "toDescriptor and fromDescriptor": [
    1000,
    (size) => parseText(SCHEMAS.oneofs(size) + SCHEMAS["a chain of messages"](size)),
    (root) => Root.fromDescriptor(root.toDescriptor()),
  ],
  "toJSON and fromJSON": [
    1000,
    (size) => parseText(SCHEMAS["fields between reserved ranges"](size)),
    (root) => Root.fromJSON(root.toJSON()),
  ],
});
