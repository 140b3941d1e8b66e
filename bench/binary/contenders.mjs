import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { compileRaw } from "pbf/compile";
import { resolve as resolvePbf } from "pbf/resolve";
import protobuf from "protobufjs";
import { cacheFolder, protoc, repoPath, runScript } from "../harness/tools.mjs";

// Each contender is the source of a module that exports `decode(bytes)` and `encode(message)` for one workload.

const quote = JSON.stringify;

function loadRoot({ folder, proto }) {
  const root = new protobuf.Root();
  root.resolvePath = (_, target) => join(folder, target);
  return root.loadSync(proto);
}

/** The parts of a type's full name after its package. */
function localNames(workload) {
  const names = [];
  let type = loadRoot(workload).lookupType(workload.type);
  for (; type instanceof protobuf.Type; type = type.parent) names.unshift(type.name);
  return names;
}

const PROTOBUF_JS_CALLS = `
export const decode = (bytes) => type.decode(bytes);
export const encode = (message) => type.encode(message).finish();`;

const BINARY_CALLS = `
export const decode = (bytes) => type.fromBinary(bytes);
export const encode = (message) => type.toBinary(message);`;

const reflected =
  (library, setup = "") =>
  (workload, browser) => {
    const load = browser
      ? `const root = protobuf.Root.fromJSON(${quote(loadRoot(workload))});`
      : `const root = new protobuf.Root();
root.resolvePath = (_, target) => ${quote(`${workload.folder}/`)} + target;
root.loadSync(${quote(workload.proto)});`;
    return `import protobuf from ${quote(library)};
${setup}
${load}
const type = root.lookupType(${quote(workload.type)});${PROTOBUF_JS_CALLS}`;
  };

function compiled({ folder, proto, type }, browser) {
  if (browser) return undefined;
  return `import { compile } from "tagwire/compiler";
const type = compile([${quote(proto)}], { includePaths: [${quote(folder)}] }).lookupType(${quote(type)});${BINARY_CALLS}`;
}

const generated = (optimize) => (workload) => {
  const out = cacheFolder(workload.name, optimize);
  const args = ["generate", "-I", workload.folder, "--out", out, "--target=js", "--optimize", optimize, workload.proto];
  runScript(repoPath("dist/node/bin/tagwire.js"), args);
  const module = quote(`./${optimize}/${workload.proto.replace(/\.proto$/, "_pb.js")}`);
  return `import { ${localNames(workload).join("_")} as type } from ${module};${BINARY_CALLS}`;
};

function pbjsStatic(workload) {
  const out = join(cacheFolder(workload.name), "static.cjs");
  const args = ["-t", "static-module", "-w", "commonjs", "-p", workload.folder, "-o", out, workload.proto];
  runScript(repoPath("node_modules/protobufjs-cli/bin/pbjs"), args);
  return `import root from "./static.cjs";\nconst type = root.${workload.type};${PROTOBUF_JS_CALLS}`;
}

async function tsProto(workload) {
  const out = cacheFolder(workload.name, "ts-proto");
  const plugin = `--plugin=${repoPath("node_modules/.bin/protoc-gen-ts_proto")}`;
  protoc([plugin, `--ts_proto_out=${out}`, "--ts_proto_opt=forceLong=bigint", `-I${workload.folder}`, workload.proto]);
  const { build } = await import("esbuild");
  const entryPoints = [join(out, workload.proto.replace(/\.proto$/, ".ts"))];
  await build({ entryPoints, outfile: join(out, "index.mjs"), bundle: true, packages: "external", format: "esm" });
  return `import { ${localNames(workload).join("_")} as type } from "./ts-proto/index.mjs";${PROTOBUF_JS_CALLS}`;
}

function pbf(workload) {
  const file = join(cacheFolder(workload.name), "pbf-compiled.mjs");
  try {
    writeFileSync(file, compileRaw(resolvePbf(join(workload.folder, workload.proto), { paths: [workload.folder] })));
  } catch {
    // It cannot parse every schema.
    return undefined;
  }
  const name = localNames(workload).join("");
  return `import { PbfReader, PbfWriter } from "pbf";
import { read${name} as read, write${name} as write } from "./pbf-compiled.mjs";
export const decode = (bytes) => read(new PbfReader(bytes));
export function encode(message) {
  const writer = new PbfWriter();
  write(message, writer);
  return writer.finish();
}`;
}

const protobufEs = ({ descriptorSet, type }) => `
import { createFileRegistry, fromBinary, toBinary } from "@bufbuild/protobuf";
import { base64Decode } from "@bufbuild/protobuf/wire";
import { FileDescriptorSetSchema } from "@bufbuild/protobuf/wkt";
const set = fromBinary(FileDescriptorSetSchema, base64Decode(${quote(readFileSync(descriptorSet, "base64"))}));
const schema = createFileRegistry(set).getMessage(${quote(type)});
export const decode = (bytes) => fromBinary(schema, bytes);
export const encode = (message) => toBinary(schema, message);`;

function protobufEsGenerated(workload) {
  const out = cacheFolder(workload.name, "protobuf-es");
  const plugin = `--plugin=${repoPath("node_modules/.bin/protoc-gen-es")}`;
  const files = readdirSync(workload.folder, { recursive: true }).filter((name) => name.endsWith(".proto"));
  protoc([plugin, `--es_out=${out}`, "--es_opt=target=js,import_extension=js", `-I${workload.folder}`, ...files]);
  const module = quote(`./protobuf-es/${workload.proto.replace(/\.proto$/, "_pb.js")}`);
  return `import { fromBinary, toBinary } from "@bufbuild/protobuf";
import { ${localNames(workload).join("_")}Schema as schema } from ${module};
export const decode = (bytes) => fromBinary(schema, bytes);
export const encode = (message) => toBinary(schema, message);`;
}

/** The same content as text, for scale. It exports its own `input`. */
function json(workload) {
  const type = loadRoot(workload).lookupType(workload.type);
  const object = type.toObject(type.decode(readFileSync(workload.payload)), { longs: String, bytes: String });
  return `export const input = ${quote(quote(object))};
export const decode = (text) => JSON.parse(text);
export const encode = (message) => JSON.stringify(message);`;
}

export const contenders = {
  load: reflected("tagwire"),
  compile: compiled,
  generated: generated("speed"),
  "generated-size": generated("size"),
  interpreter: reflected("tagwire", "protobuf.configure({ eval: false });"),
  "protobuf.js-8": reflected("protobufjs"),
  "protobuf.js-7": reflected("protobufjs7"),
  pbf,
  "protobuf-es": protobufEs,
  "protobuf-es-generated": protobufEsGenerated,
  "pbjs-static": pbjsStatic,
  "ts-proto": tsProto,
  JSON: json,
};

/** Writes a contender's module and returns its path, or undefined if it cannot run this workload. */
export async function writeContender(name, workload, browser) {
  const source = await contenders[name](workload, browser);
  if (!source) return undefined;
  const file = join(cacheFolder(workload.name), `${name}.mjs`);
  writeFileSync(file, source);
  return file;
}
