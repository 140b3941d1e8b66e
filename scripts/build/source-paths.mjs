// Packages reach into protobuf.js's `src/`, mostly for a class or for `util`. Each such path gives the same object here.
import { write } from "./shared.mjs";

/** By entry: each path under `src/`, and the member of the entry that it is. */
const MEMBERS = {
  minimal: {
    "index-minimal": "",
    reader: "Reader",
    reader_buffer: "BufferReader",
    writer: "Writer",
    writer_buffer: "BufferWriter",
    roots: "roots",
    rpc: "rpc",
    "rpc/service": "rpc.Service",
    "util/minimal": "util",
    "util/aspromise": "util.asPromise",
    "util/base64": "util.base64",
    "util/eventemitter": "util.EventEmitter",
    "util/float": "util.float",
    "util/longbits": "util.LongBits",
    "util/pool": "util.pool",
    "util/utf8": "util.utf8",
  },
  light: {
    "index-light": "",
    converter: "converter",
    decoder: "decoder",
    encoder: "encoder",
    enum: "Enum",
    field: "Field",
    mapfield: "MapField",
    message: "Message",
    method: "Method",
    namespace: "Namespace",
    object: "ReflectionObject",
    oneof: "OneOf",
    root: "Root",
    service: "Service",
    type: "Type",
    types: "types",
    util: "util",
    "util/codegen": "util.codegen",
    "util/fetch": "util.fetch",
    "util/path": "util.path",
    verifier: "verifier",
    wrappers: "wrappers",
  },
  index: { index: "", common: "common", parse: "parse", tokenize: "tokenize" },
};

/** Whoever imports these from protobuf.js has to connect them by calling `_configure`. Ours need no connecting. */
const CONFIGURED = ["reader", "reader_buffer", "writer", "writer_buffer", "util/minimal"];

/**
 * They are CommonJS for bundlers too, so that `require` gives the member itself.
 * package.json's `imports` picks the build, and does not reach into dist/, which has a package.json of its own.
 */
export function writeSourcePaths() {
  for (const [entry, members] of Object.entries(MEMBERS)) {
    for (const [path, member] of Object.entries(members)) {
      const configure = CONFIGURED.includes(path) ? "module.exports._configure = function () {};\n" : "";
      write(
        `src-paths/${path}.cjs`,
        `module.exports = require("#api/${entry}")${member && `.${member}`};\n${configure}`,
      );
    }
  }
}
