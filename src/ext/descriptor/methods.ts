import { Enum } from "../../reflect/enum.js";
import { Field } from "../../reflect/field.js";
import type { Message } from "../../reflect/message.js";
import { Method } from "../../reflect/method.js";
import type { ReflectionObject } from "../../reflect/object.js";
import { OneOf } from "../../reflect/oneof.js";
import { Root } from "../../reflect/root.js";
import { Service } from "../../reflect/service.js";
import { Type } from "../../reflect/type.js";
import { Reader } from "../../wire/reader.js";
import * as from from "./from-descriptor.js";
import type {
  IDescriptorContext,
  IDescriptorProto,
  IEnumDescriptorProto,
  IFieldDescriptorProto,
  IFileDescriptorSet,
  IMethodDescriptorProto,
  IOneofDescriptorProto,
  IServiceDescriptorProto,
} from "./interfaces.js";
import { descriptorType } from "./schema.js";
import * as to from "./to-descriptor.js";

/** A descriptor message, or its bytes. */
type Input<Descriptor> = Descriptor | Reader | Uint8Array;
type Output<Descriptor extends object> = Message<Descriptor> & Descriptor;
type Context = string | IDescriptorContext;

declare module "../../reflect/root.js" {
  namespace Root {
    function fromDescriptor(descriptor: Input<IFileDescriptorSet>, options?: { keepCase?: boolean }): Root;
  }
  interface Root {
    toDescriptor(edition?: string): Output<IFileDescriptorSet>;
  }
}

declare module "../../reflect/type.js" {
  namespace Type {
    function fromDescriptor(descriptor: Input<IDescriptorProto>, editionOrContext?: Context): Type;
  }
  interface Type {
    toDescriptor(edition?: string): Output<IDescriptorProto>;
  }
}

declare module "../../reflect/field.js" {
  namespace Field {
    function fromDescriptor(descriptor: Input<IFieldDescriptorProto>, editionOrContext?: Context): Field;
  }
  interface Field {
    toDescriptor(edition?: string): Output<IFieldDescriptorProto>;
  }
}

declare module "../../reflect/oneof.js" {
  namespace OneOf {
    function fromDescriptor(descriptor: Input<IOneofDescriptorProto>, editionOrContext?: Context): OneOf;
  }
  interface OneOf {
    toDescriptor(): Output<IOneofDescriptorProto>;
  }
}

declare module "../../reflect/enum.js" {
  namespace Enum {
    function fromDescriptor(descriptor: Input<IEnumDescriptorProto>, editionOrContext?: Context): Enum;
  }
  interface Enum {
    toDescriptor(): Output<IEnumDescriptorProto>;
  }
}

declare module "../../reflect/service.js" {
  namespace Service {
    function fromDescriptor(descriptor: Input<IServiceDescriptorProto>, editionOrContext?: Context): Service;
  }
  interface Service {
    toDescriptor(): Output<IServiceDescriptorProto>;
  }
}

declare module "../../reflect/method.js" {
  namespace Method {
    function fromDescriptor(descriptor: Input<IMethodDescriptorProto>, editionOrContext?: Context): Method;
  }
  interface Method {
    toDescriptor(): Output<IMethodDescriptorProto>;
  }
}

function install<Reflected extends ReflectionObject, Descriptor>(
  Class: { prototype: Reflected },
  typeName: string,
  build: (descriptor: Descriptor, context: IDescriptorContext) => Reflected,
  describe: (object: Reflected, edition?: string) => object,
): void {
  Object.assign(Class, {
    fromDescriptor(input: Input<Descriptor>, editionOrContext?: Context): Reflected {
      const encoded = input instanceof Reader || ArrayBuffer.isView(input);
      const descriptor = encoded ? descriptorType(typeName).decode(input as Uint8Array) : input;
      const context = typeof editionOrContext === "string" ? { edition: editionOrContext } : (editionOrContext ?? {});
      const object = build(descriptor as Descriptor, context);
      return object instanceof Root ? object : from.inContext(object, context);
    },
  });
  Object.assign(Class.prototype, {
    toDescriptor(this: Reflected, edition?: string): object {
      return describe(this, edition);
    },
  });
}

/** Adds `fromDescriptor` and `toDescriptor` to the reflection classes. */
export function installMethods(): void {
  install(Root, "FileDescriptorSet", from.rootFromDescriptor, to.rootToDescriptor);
  install(Type, "DescriptorProto", from.typeFromDescriptor, to.typeToDescriptor);
  install(Field, "FieldDescriptorProto", from.fieldFromDescriptor, to.fieldToDescriptor);
  install(OneOf, "OneofDescriptorProto", from.oneofFromDescriptor, to.oneofToDescriptor);
  install(Enum, "EnumDescriptorProto", from.enumFromDescriptor, to.enumToDescriptor);
  install(Service, "ServiceDescriptorProto", from.serviceFromDescriptor, to.serviceToDescriptor);
  install(Method, "MethodDescriptorProto", from.methodFromDescriptor, to.methodToDescriptor);
}
