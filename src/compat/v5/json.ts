// protobuf.js 5's JSON form of a schema: what its parser and `pbjs -t json` produce.

export type OptionValue = string | number | boolean;

/** Flat, with keys as written: `(rule) = { a { b: 1 } }` is under `(rule).a.b`. One given twice is an array. */
export type Options = Record<string, OptionValue | OptionValue[]>;

export interface ScopeJson {
  /** `proto2`, `proto3`, or an edition such as `2023`. */
  syntax?: string;
  options?: Options;
  messages?: (MessageJson | ExtendJson)[];
  enums?: EnumJson[];
  services?: ServiceJson[];
}

export interface FileJson extends ScopeJson {
  package?: string | null;
  imports?: (string | FileJson)[];
}

export interface MessageJson extends ScopeJson {
  name: string;
  fields?: FieldJson[];
  /** The numbers of each oneof's members. */
  oneofs?: Record<string, number[]>;
  /** Inclusive ranges, or one range by itself. */
  extensions?: number[][] | number[];
  isGroup?: boolean;
  /** A package, as `pbjs` writes one. */
  isNamespace?: boolean;
}

export interface FieldJson {
  /** `optional`, `required`, `repeated` or `map`. */
  rule: string;
  type: string;
  name: string;
  id: number;
  keytype?: string;
  oneof?: string;
  options?: Options;
}

export interface ExtendJson {
  ref: string;
  fields?: FieldJson[];
}

export interface EnumJson {
  name: string;
  values: { name: string; id: number }[];
  syntax?: string;
  options?: Options;
}

export interface MethodJson {
  request: string;
  response: string;
  request_stream?: boolean;
  response_stream?: boolean;
  options?: Options;
}

export interface ServiceJson {
  name: string;
  rpc: Record<string, MethodJson>;
  options?: Options;
}

export type DefinitionJson = MessageJson | ExtendJson | EnumJson | ServiceJson;
