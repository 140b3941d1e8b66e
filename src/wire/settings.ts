/** A 64-bit integer as two signed halves: a `Long`, or anything shaped like one. */
export interface LongLike {
  low: number;
  high: number;
  unsigned: boolean;
}

export type LongClass = new (low: number, high: number, unsigned: boolean) => LongLike;

export type FileContents = string | Uint8Array | ArrayBuffer;

/** Gives the contents of a schema file, or nothing if there is no such file. Only `load` can wait for a promise. */
export type ReadFile = (path: string) => FileContents | null | undefined | PromiseLike<FileContents | null | undefined>;

/** Process-wide settings. `configure`, `util` and `Reader` are the public ways to change them. */
export const settings = {
  /** Whether code may be built with `new Function`. What is already built stays as it is. */
  eval: true,
  /** How many levels a message may nest below the outermost one, in every format. */
  recursionLimit: 100,
  /** Once set, stands in for `recursionLimit` when bytes are decoded. */
  readerLimit: undefined as number | undefined,
  /** How many levels definitions may nest in a schema. */
  nestingLimit: 32,
  /** How many bytes one schema file may have. */
  schemaSizeLimit: 64 << 20,
  /** Stands in for the disk and the network when schemas are loaded. */
  readFile: undefined as ReadFile | null | undefined,
  /** Whether types with protobuf.js's defaults drop unknown fields. */
  discardUnknown: true,
  /** The class of the `"long"` form; `useLong` sets it. Without one, that form is a number, as in protobuf.js. */
  Long: undefined as LongClass | null | undefined,
};
