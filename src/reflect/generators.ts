import { callsOf } from "./calls.js";
import { type Codegen, finished } from "./codegen.js";
import type { Type } from "./type.js";

// protobuf.js's code generators, as fronts on the one engine.

export const encoder = (mtype: Type): Codegen => finished(callsOf(mtype).encode);
export const decoder = (mtype: Type): Codegen => finished(callsOf(mtype).decode);
export const verifier = (mtype: Type): Codegen => finished(callsOf(mtype).verify);

export const converter = {
  fromObject: (mtype: Type): Codegen => finished(callsOf(mtype, false).fromObject),
  toObject: (mtype: Type): Codegen => finished(callsOf(mtype, false).toObject),
};
