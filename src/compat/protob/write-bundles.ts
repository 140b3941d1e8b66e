import { jsonNameOf } from "../../plan/names.js";
import { ByteBuffer } from "../bytebuffer/byte-buffer.js";
import type { Message, MessageClass } from "./message.js";
import { Registry } from "./registry.js";

/** Messages that carry files, imports first, and the field that holds them. */
const CARRIERS = {
  descriptorSet: ["google.protobuf.FileDescriptorSet", "file"],
  pluginRequest: ["google.protobuf.compiler.CodeGeneratorRequest", "proto_file"],
} as const;

/** The bundles for the files in `bytes`: `a/b.json` for each `a/b.proto`, or all of them in `singleFile`. */
export function writeBundles(
  carrier: keyof typeof CARRIERS,
  bytes: Uint8Array,
  singleFile?: string,
): [name: string, text: string][] {
  const [typeName, field] = CARRIERS[carrier];
  const registry = new Registry();
  const readFiles = () => registry.lookup<MessageClass>(typeName).decode(bytes).getf<Message[]>(field);
  // Custom options can be read only once the files that declare them are registered.
  registry.register(readFiles());
  const files = readFiles();
  for (const file of files) dropDefaultJsonNames(file);
  if (singleFile) return [[singleFile, bundleText(files)]];
  return files.map((file) => [`${file.getf<string>("name").replace(/\.proto$/, "")}.json`, bundleText([file])]);
}

/** protoc gives every field a `json_name`. protob's bundles had none. */
function dropDefaultJsonNames(scope: Message): void {
  const listed = (...names: string[]) => names.flatMap((name) => scope.getf<Message[] | undefined>(name) ?? []);
  for (const field of listed("field", "extension")) {
    if (field.getf("json_name") === jsonNameOf(field.getf("name"))) field.setf(null, "json_name");
  }
  for (const message of listed("message_type", "nested_type")) dropDefaultJsonNames(message);
}

function bundleText(files: Message[]): string {
  const json = files.map((file) => file.asJSON({ fieldsAsNumbers: true }));
  return JSON.stringify(json, (_, value) => {
    if (value instanceof ByteBuffer) return { type: "Buffer", data: [...value.content()] };
    return typeof value === "number" && !Number.isFinite(value) ? `${value}` : value;
  });
}
