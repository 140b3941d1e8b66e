/** Public import paths (relative to the package name) and their sources. */
export const entries = {
  index: "src/index.ts",
  light: "src/light.ts",
  minimal: "src/minimal.ts",
  "ext/descriptor": "src/ext/descriptor.ts",
  "ext/protojson": "src/ext/protojson.ts",
  "ext/textformat": "src/ext/textformat.ts",
  compiler: "src/compiler/index.ts",
  json: "src/json/index.ts",
  text: "src/text/index.ts",
  wkt: "src/wkt/index.ts",
  stream: "src/stream/index.ts",
  mock: "src/mock/index.ts",
  runtime: "src/runtime/index.ts",
  rpc: "src/rpc/index.ts",
  "rpc/grpc": "src/rpc/grpc/index.ts",
  "rpc/http": "src/rpc/http/index.ts",
  "rpc/websocket": "src/rpc/websocket/index.ts",
  protob: "src/compat/protob/index.ts",
  v5: "src/compat/v5/index.ts",
  bytebuffer: "src/compat/bytebuffer/index.ts",
  jspb: "src/compat/jspb/index.ts",
  cli: "src/cli/pbjs/index.ts",
  "cli/pbjs": "src/cli/pbjs/pbjs.ts",
  "cli/pbts": "src/cli/pbjs/pbts.ts",
};

/** Executables and their sources. */
export const commands = Object.fromEntries(
  ["tagwire", "pbjs", "pbts", "protob", "protoc-gen-tagwire", "protoc-gen-json"].map((name) => [
    name,
    `src/cli/bin/${name}.ts`,
  ]),
);

/** Single-file builds under dist/, and the global that each defines. One without a `global` defines its own. */
export const browserBuilds = {
  protobuf: { source: entries.index, global: "protobuf" },
  "light/protobuf": { source: entries.light, global: "protobuf" },
  "minimal/protobuf": { source: entries.minimal, global: "protobuf" },
  bytebuffer: { source: entries.bytebuffer, global: "dcodeIO.ByteBuffer" },
  v5: { source: entries.v5, global: "dcodeIO.ProtoBuf" },
  protob: { source: "src/compat/protob/browser.ts" },
};
