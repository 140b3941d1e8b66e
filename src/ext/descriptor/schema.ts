import type { Enum } from "../../reflect/enum.js";
import { parse } from "../../reflect/load/parse.js";
import type { Namespace } from "../../reflect/namespace.js";
import type { Type } from "../../reflect/type.js";
import { builtinSource } from "../../syntax/builtins.js";

const source = builtinSource("google/protobuf/descriptor.proto") as string;

/** The package `google.protobuf`, with descriptor.proto alone in it. */
export const descriptors = parse(source).root.resolveAll().lookup("google.protobuf") as Namespace;

/** A message of descriptor.proto, with its nested messages and enums as properties. */
export const descriptorType = <Messages extends string = never, Enums extends string = never>(name: string) =>
  descriptors.get(name) as Type & Record<Messages, Type> & Record<Enums, Enum>;

export const descriptorEnum = (path: string): Enum => descriptors.lookupEnum(path);

/** `FieldDescriptorProto.Label`. */
export const Label = { optional: 1, required: 2, repeated: 3 };
