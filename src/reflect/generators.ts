import { builtIn, unwrapped } from "./calls.js";
import { type Codegen, finished } from "./codegen.js";
import type { Type } from "./type.js";

// protobuf.js's code generators, as fronts on the one engine.

export const encoder = (mtype: Type): Codegen => finished(builtIn.encode.bind(mtype));
export const decoder = (mtype: Type): Codegen => finished(builtIn.decode.bind(mtype));
export const verifier = (mtype: Type): Codegen => finished(builtIn.verify.bind(mtype));

export const converter = {
  fromObject: (mtype: Type): Codegen => finished(builtIn.fromObject.bind(unwrapped(mtype))),
  toObject: (mtype: Type): Codegen => finished(builtIn.toObject.bind(unwrapped(mtype))),
};
