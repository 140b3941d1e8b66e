// What every build offers. Each adds its own `build`.
export type { IConversionOptions } from "../convert/options.js";
export { DecodeError, EncodeError, TagwireError } from "../errors.js";
export type { PoolAllocator, PoolSlicer } from "../wire/pool.js";
export { BufferReader, Reader } from "../wire/reader.js";
export type { LongLike as Long } from "../wire/settings.js";
export { BufferWriter, Writer } from "../wire/writer.js";
export type { asPromiseCallback } from "./as-promise.js";
export { type ConfigureOptions, configure } from "./configure.js";
export type { EventEmitterListener } from "./event-emitter.js";
export { roots } from "./roots.js";
export { type RPCImpl, type RPCImplCallback, rpc } from "./rpc.js";
export type { Buffer, Constructor, OneOfGetter, OneOfSetter, Properties } from "./types.js";
export { util } from "./util.js";
