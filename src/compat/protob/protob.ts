import Long from "long";
import { ByteBuffer } from "../bytebuffer/byte-buffer.js";
import { PACKABLE_WIRE_TYPES, WIRE_TYPES } from "../shared/wire-types.js";
import { TYPES } from "./constants.js";
import { Registry } from "./registry.js";

// Every copy of the library in a process shares one registry.
const shared = ((globalThis as { protob?: { registry?: Registry } }).protob ??= {});

export const Protob = {
  VERSION: "1.1.2",
  registry: (shared.registry ??= new Registry()),
  Long,
  ByteBuffer,
  WIRE_TYPES,
  PACKABLE_WIRE_TYPES,
  TYPES,
};
