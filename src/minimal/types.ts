// biome-ignore-all lint/suspicious/noExplicitAny: protobuf.js's signatures
// biome-ignore-all lint/complexity/noBannedTypes: protobuf.js's signatures

export type Constructor<T> = Function & { new (...params: any[]): T; prototype: T };
export type Properties<T> = { [P in keyof T]?: T[P] };
export type AnyObject = { [k: string]: any };

/** Node's `Buffer`, for programs without Node's declarations. */
export interface Buffer extends Uint8Array {}

export type OneOfGetter = () => string | undefined;
export type OneOfSetter = (value: string | undefined) => void;
