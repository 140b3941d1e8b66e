import { gzipSync } from "node:zlib";
import { configure, loadSync, parse, Reader, Root } from "tagwire";
import { compile, loadDescriptorSet } from "tagwire/compiler";
import "tagwire/ext/descriptor";
import { fromJson, fromJsonString, toJson, toJsonString } from "tagwire/json";
import { mock } from "tagwire/mock";
import { createClient, implement, inProcessTransport } from "tagwire/rpc";
import { httpHandler } from "tagwire/rpc/http";
import { decodeDelimited } from "tagwire/stream";
import { fromText, toText } from "tagwire/text";
import { applyFieldMask, clone, equals, merge, valueFromJson, valueToJson } from "tagwire/wkt";
import { all } from "../support/iterables.js";
import { compileText, nest, nestBytes, nestValue, PROTO2, parseText, repeated, times } from "./inputs.js";
import { Loaded, Node, perEngine } from "./types.js";

/** What the error's code or message must match, a maker of the input, and what must refuse that. */
export type Excess = [refusal: RegExp, make: () => any, use: (input: any) => unknown];

const DEPTH = 50_000;
const MIB = 2 ** 20;
const deep = (make: Excess[1], use: Excess[2]): Excess => [/too-deep/, make, use];

const chain = () => nestValue(DEPTH, (next) => ({ next }));
const lists = () => nestValue(DEPTH, (inner) => [inner], 1);
const values = () => nestValue(DEPTH, (value) => ({ listValue: { values: [value] } }), { boolValue: true });
const anys = () => nestBytes(["2a", `0a05${Buffer.from("/Node").toString("hex")}12`], DEPTH);

function cycle(): object {
  const node: any = {};
  node.list = [node, node];
  return node;
}

const binary = perEngine((type) => {
  const decode = (bytes) => type.fromBinary(bytes);
  return {
    "decode: messages": deep(() => nestBytes(["0a"], DEPTH), decode),
    "decode: maps": deep(() => nestBytes(["1a", "12"], DEPTH), decode),
    "decode: groups": deep(() => nestBytes(["230a"], DEPTH), decode),
    "decode: unknown groups": deep(() => repeated("7b", DEPTH), decode),
    "decode: Struct": deep(() => nestBytes(["32"], 1, nestBytes(["32", "0a"], DEPTH)), decode),
    "decode: a packed run that claims 2 GiB": [/truncated/, () => repeated("3affffffff07", 1), decode] as Excess,
    "encode: messages": deep(chain, (message) => type.toBinary(message)),
    "encode: a cycle": deep(cycle, (message) => type.toBinary(message)),
  };
});

const walks = {
  toJsonString: (message) => toJsonString(Node, message),
  toJson: (message) => toJson(Node, message),
  fromJson: (message) => fromJson(Node, message),
  toText: (message) => toText(Node, message),
  fromObject: (message) => Loaded.fromObject(message),
  toObject: (message) => Loaded.toObject(message),
  verify: (message) => Loaded.verify(message),
  equals: (message) => equals(Node, message, { ...message }),
  clone: (message) => clone(Node, message),
  merge: (message) => merge(Node, Node.create(), message),
};

const readJson = (text) => fromJsonString(Node, text, { ignoreUnknownFields: true });
const readText = (text) => fromText(Node, text, { ignoreUnknownFields: true });

const formats: Record<string, Excess> = {
  "Reader.skipType: groups": deep(
    () => repeated("0b", DEPTH),
    (bytes) => Reader.create(bytes).skipType(3),
  ),
  "JSON: messages": deep(() => nest('{"next":', DEPTH, "}", "{}"), readJson),
  "JSON: Struct": deep(() => nest('{"value":', DEPTH, "}", "{}"), readJson),
  "JSON: ListValue": deep(() => `{"value":${nest("[", DEPTH, "]")}}`, readJson),
  "JSON: an unknown field": deep(() => `{"other":${nest("[", DEPTH, "]")}}`, readJson),
  "JSON: Any": deep(() => nest('{"any":{"@type":"/Node","next":', DEPTH, "}}", "{}"), readJson),
  "JSON: Any, type last": deep(() => nest('{"any":{"next":', DEPTH, ',"@type":"/Node"}}', "{}"), readJson),
  "fromJson: ListValue": deep(lists, (value) => fromJson(Node, { value })),
  "toJsonString: Any": deep(anys, (bytes) => toJsonString(Node, Node.fromBinary(bytes))),
  "toJsonString: ListValue": deep(values, (value) => toJsonString(Node, { value })),
  "toJSON: Any": deep(anys, (bytes) => Loaded.decode(bytes).toJSON()),
  "fromObject: Any": deep(
    () => nestValue(DEPTH, (inner) => ({ any: { "@type": ".Node", ...inner } })),
    walks.fromObject,
  ),
  "text: messages": deep(() => nest("next {", DEPTH, "}"), readText),
  "text: an unknown field": deep(() => nest("other {", DEPTH, "}"), readText),
  "text: an unknown list": [/too-deep|invalid-text/, () => `other: ${nest("[", DEPTH, "]")}`, readText],
  "text: Any": deep(() => nest("any { [a/Node] {", DEPTH, "}}"), readText),
  // What lies too deep to expand is written as bytes.
  "toText: Any": [/^ +value: "/m, anys, (bytes) => toText(Node, Node.fromBinary(bytes), { expandAny: true })],
  "fromObject: lists in place of text": [/invalid-value/, lists, (text) => Loaded.fromObject({ text })],
  "encode: lists in place of a number": [/invalid-value/, lists, (real) => Loaded.toBinary({ real })],
  valueFromJson: deep(lists, valueFromJson),
  valueToJson: deep(values, valueToJson),
  applyFieldMask: deep(chain, (source) =>
    applyFieldMask(Node, {}, source, { paths: [nest("next.", DEPTH, "", "text")] }),
  ),
  "mock: required messages": [
    /no-sample|too-deep/,
    () => parseText(`${times(5000, (i) => `message M${i} { required M${i + 1} m = 1; }`)} message M5000 {}`),
    (root) => mock(root.lookupType("M0")),
  ],
};

const OPTION = `${PROTO2} message O { optional O o = 1; } extend google.protobuf.FileOptions { optional O o = 5000; }`;
const schemaTexts: Record<string, [RegExp, () => string]> = {
  messages: [/too-deep/, () => PROTO2 + nest("message M {", DEPTH, "}")],
  groups: [/too-deep/, () => `${PROTO2} message M {${nest("optional group G = 1 {", DEPTH, "}")}}`],
  "an option's value": [/too-deep/, () => `${OPTION} option (o) = {${nest("o {", DEPTH, "}")}};`],
  "an option's lists": [
    /too-deep|unexpected-token|invalid-option-value/,
    () => `${OPTION} option (o) = { o: ${nest("[", DEPTH, "]")} };`,
  ],
  "an option's name": [/too-deep|too-large/, () => `${OPTION} option (o)${".o".repeat(DEPTH)} = {};`],
  "a package": [/too-deep|name-too-long/, () => `${PROTO2} package a${".a".repeat(DEPTH)};`],
  size: [/too-large/, () => " ".repeat(64 * MIB + 1)],
};

const endlessImports = (path: string) => `syntax = "proto3"; import "${Number(path) + 1}";`;
const nestedSet = () => nestBytes(["0a", "0a016122"], 1, nestBytes(["0a014d1a"], DEPTH));
const inRoot = (N: object) => Root.fromJSON({ nested: { N } });

const schemas: Record<string, Excess> = {
  "compile: imports": deep(
    () => endlessImports,
    (readFile) => compile("0", { includePaths: [""], readFile }),
  ),
  "load: imports": deep(
    () => configure({ readFile: endlessImports }),
    () => loadSync("0"),
  ),
  "compile: fields": [
    /too-many/,
    () => `${PROTO2} message M {${times(65_536, (i) => `optional bool f${i}=${i + 2e4};`)}}`,
    compileText,
  ],
  "loadDescriptorSet: messages": [/nest over 100/, nestedSet, loadDescriptorSet],
  "fromDescriptor: messages": deep(nestedSet, Root.fromDescriptor),
  "fromJSON: packages": deep(() => nestValue(DEPTH, (N) => ({ nested: { N } })), inRoot),
  "fromJSON: messages": deep(() => nestValue(DEPTH, (N) => ({ fields: {}, nested: { N } })), inRoot),
};

const echo = implement(Node.root.lookupService("Echo"), { say: () => ({}) });

async function post(body: Uint8Array | ReadableStream, headers = {}): Promise<string> {
  const init = { method: "POST", headers: { "content-type": "application/proto", ...headers }, body, duplex: "half" };
  return (await httpHandler(echo)(new Request("http://127.0.0.1/Echo/Say", init))).text();
}

const endless = () => new ReadableStream({ pull: (controller) => controller.enqueue(new Uint8Array(65_536)) });

const streams: Record<string, Excess> = {
  "stream: a length of 1 GiB": [
    /message-too-large/,
    () => repeated("8080808004", 1),
    (bytes) => all(decodeDelimited(Node, bytes)),
  ],
  "RPC: a message of 5 MiB": [
    /larger|limit/,
    () => ({ data: new Uint8Array(5 * MIB) }),
    (message) => createClient(Node.root.lookupService("Echo"), inProcessTransport(echo)).say(message),
  ],
  "RPC: an endless body": [/resource_exhausted/, endless, post],
  "RPC: a small gzip of 32 MiB": [
    /resource_exhausted/,
    () => gzipSync(Buffer.alloc(32 * MIB)),
    (body) => post(body, { "content-encoding": "gzip" }),
  ],
  "RPC: nested messages": [/max depth/, () => nestBytes(["0a"], DEPTH), post],
};

export const excesses: Record<string, Excess> = { ...binary, ...formats, ...schemas, ...streams };
for (const [name, walk] of Object.entries(walks)) {
  excesses[`${name}: messages`] = [/too-deep|max depth/, chain, walk];
  excesses[`${name}: a cycle`] = [/too-deep|max depth/, cycle, walk];
}
for (const [name, [refusal, make]] of Object.entries(schemaTexts)) {
  excesses[`parse: ${name}`] = [refusal, make, parse];
  excesses[`compile: ${name}`] = [refusal, make, compileText];
}
