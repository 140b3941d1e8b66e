import type { MessageClass } from "../../compat/protob/message.js";
import { Registry } from "../../compat/protob/registry.js";
import { writeBundles } from "../../compat/protob/write-bundles.js";

/** `FEATURE_PROTO3_OPTIONAL` and `FEATURE_SUPPORTS_EDITIONS`. */
const FEATURES = 3;

/** Answers protoc's request with a bundle for each of its files, imports included. */
export function respond(request: Uint8Array, singleFile: string | undefined): Uint8Array {
  const registry = new Registry();
  const edition = (name: string) => registry.lookup("google.protobuf.Edition").byName(name).number;
  return registry
    .lookup<MessageClass>("google.protobuf.compiler.CodeGeneratorResponse")
    .encode({
      supported_features: FEATURES,
      minimum_edition: edition("EDITION_PROTO2"),
      maximum_edition: edition("EDITION_2024"),
      file: writeBundles("pluginRequest", request, singleFile).map(([name, content]) => ({ name, content })),
    })
    .toBuffer();
}
