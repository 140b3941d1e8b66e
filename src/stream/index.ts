export type { Source } from "./chunks.js";
export { decodeDelimited, decoderStream, encodeDelimited, encoderStream, type StreamOptions } from "./delimited.js";
