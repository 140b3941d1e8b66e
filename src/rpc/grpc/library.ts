import { createRequire } from "node:module";
import type * as Grpc from "@grpc/grpc-js";
import { acceptEntry, Metadata } from "../metadata.js";
import { explainMissingPeer } from "../optional-peer.js";

let library: typeof Grpc | undefined;

/** Loads `@grpc/grpc-js` on first use. */
export function grpc(): typeof Grpc {
  try {
    return (library ??= createRequire(import.meta.url)("@grpc/grpc-js") as typeof Grpc);
  } catch (error) {
    throw explainMissingPeer("@grpc/grpc-js", error);
  }
}

export const toBuffer = (bytes: Uint8Array): Buffer =>
  Buffer.isBuffer(bytes) ? bytes : Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);

export function toGrpcMetadata(metadata: Metadata): Grpc.Metadata {
  const converted = new (grpc().Metadata)();
  for (const [key, value] of metadata) converted.add(key, typeof value === "string" ? value : toBuffer(value));
  return converted;
}

export function fromGrpcMetadata(metadata: Grpc.Metadata): Metadata {
  const converted = new Metadata();
  const entries = metadata.toJSON();
  for (const key of Object.keys(entries)) for (const value of entries[key]) acceptEntry(converted, key, value);
  return converted;
}

/** grpc-js's form of a limit, in which -1 means none. */
export const toGrpcLimit = (limit: number): number => (limit === Infinity ? -1 : limit);
