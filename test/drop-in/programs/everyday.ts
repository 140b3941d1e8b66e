// Only type-checked, as CommonJS, against protobuf.js 7, protobuf.js 8 and tagwire.
import * as protoLoader from "@grpc/proto-loader";
import Long from "long";
import * as protobuf from "protobufjs";
import * as descriptor from "protobufjs/ext/descriptor";
import { Field, MapField, Message, OneOf, Type } from "protobufjs/light";
import * as $protobuf from "protobufjs/minimal";

export async function roundTrip(): Promise<string> {
  const root = new protobuf.Root();
  root.resolvePath = (origin, target) => protobuf.util.path.resolve(origin, target);
  root.fetch = (_path, callback) => callback(null as unknown as Error, "");
  await root.load(["a.proto"], { keepCase: true });
  const Pet = root.lookupType("Pet");
  const problem: string | null = Pet.verify({});
  const pet = Pet.decode(Pet.encode(Pet.create({ name: "Tom" })).finish());
  const typed = pet as protobuf.Message<{ name: string }> & { name: string };
  return problem ?? Pet.toObject(pet, { longs: String }).name + typed.name;
}

export function names(object: protobuf.ReflectionObject): string[] {
  if (object instanceof protobuf.Type) return object.fieldsArray.map((field) => field.resolve().name);
  if (object instanceof protobuf.Service) return object.methodsArray.map((method) => method.requestType);
  if (object instanceof protobuf.Enum) return Object.keys(object.values);
  if (object instanceof protobuf.MapField) return [object.keyType];
  if (object instanceof protobuf.Namespace) return object.nestedArray.flatMap(names);
  return [];
}

export function fieldKind(field: protobuf.FieldBase): string {
  if (field instanceof protobuf.MapField) return field.keyType;
  return field.resolvedType instanceof protobuf.Enum ? "enum" : (field.resolvedType?.fieldsArray[0].type ?? field.type);
}

export const scopes: protobuf.NamespaceBase[] = [new protobuf.Root(), new Type("T"), new protobuf.Service("S")];
export const schema: protobuf.INamespace = { nested: { T: { fields: { a: { id: 1, type: "string" } } } } };
export const built: protobuf.Root = protobuf.Root.fromJSON(JSON.parse("{}"));

enum Color {
  RED = 0,
}

@Type.d("Part")
export class Part extends Message<Part> {
  @Field.d(1, "string", "required", "none")
  label!: string;
}

@Type.d()
export class Whole extends Message<Whole> {
  @Field.d(1, Part, "repeated")
  parts!: Part[];
  @Field.d(2, Color, "optional", Color.RED)
  color!: Color;
  @MapField.d(3, "string", Part)
  byName!: { [key: string]: Part };
  @OneOf.d("color")
  which!: string;

  constructor(properties?: protobuf.Properties<Whole>) {
    super(properties);
  }
}

export const label: string = Whole.decode(Whole.encode(new Whole({ parts: [] })).finish()).parts[0].label;
built.lookupType("Whole").ctor = Whole;

export class LoggingRoot extends protobuf.Root {
  override resolvePath(origin: string, target: string): string | null {
    return super.resolvePath(origin, target);
  }
}

export class CheckedType extends Type {
  override verify(message: { [k: string]: unknown }): string | null {
    return super.verify(message);
  }
}

protobuf.wrappers[".Time"] = {
  fromObject(object) {
    return this.fromObject({ seconds: object.seconds });
  },
  toObject: (message) => message.toJSON(),
};

const rpcImpl: protobuf.RPCImpl = (method, request, callback) => callback(method.name ? null : new Error(), request);
built.lookupService("S").create(rpcImpl).on("data", console.log).end();

// As pbts and ts-proto write them.
export declare class Greeter extends $protobuf.rpc.Service {
  constructor(rpcImpl: $protobuf.RPCImpl, requestDelimited?: boolean, responseDelimited?: boolean);
  static toObject(message: object, options?: $protobuf.IConversionOptions): object;
}

if ($protobuf.util.Long !== Long) {
  $protobuf.util.Long = Long as never;
  $protobuf.configure();
}

export function readId(input: $protobuf.Reader | Uint8Array, writer = $protobuf.Writer.create()): Long {
  const reader = input instanceof $protobuf.Reader ? input : new $protobuf.Reader(input);
  writer.uint32(8).int64(Long.ONE).fork().bytes(reader.bytes()).ldelim();
  return reader.int64() as Long;
}

export const definition: protoLoader.PackageDefinition = protoLoader.fromJSON(schema, {
  longs: String,
  keepCase: true,
});

export const file: descriptor.IFileDescriptorProto = { name: "a.proto" };
export const set: Uint8Array = descriptor.FileDescriptorSet.encode(built.toDescriptor("proto3")).finish();

// @ts-expect-error The declarations are not all `any`.
built.lookupType("T").encode({}).missing();
