import { TagwireError } from "../../errors.js";
import { setOwn } from "../../plan/fields.js";
import { type Loose, own } from "../../reflect/tables.js";
import { schemaOf } from "./access.js";
import type { ServiceDeclaration } from "./bundle.js";
import { Message, type MessageClass } from "./message.js";
import type { Origin } from "./origin.js";
import { CallPromise } from "./promise.js";
import { defineFacts, defineHidden, defineKind, type Kinded, type TypeFacts } from "./type-facts.js";

/** A `MethodDescriptorProto`. */
export interface ProtoMethod extends Message {
  name: string;
  inputType: MessageClass;
  outputType: MessageClass;
}

/** A response that is handed out at once, and filled in when the call succeeds. */
export interface Future extends Message {
  isFulfilled: boolean;
  asPromised: CallPromise<Future>;
}

export interface Call {
  (request?: object | null, options?: { future?: false }): CallPromise<Message>;
  (request: object | null | undefined, options: { future: true }): Future;
}

/** May return a response, its fields, nothing, or a promise of one of these. */
export type Handler = (this: Service, request: Message) => unknown;

export interface Service extends Kinded {}

/** The base of registered service classes. */
// biome-ignore lint/suspicious/noUnsafeDeclarationMerging: `defineKind` adds the members
export class Service {
  declare context: Loose;
}
defineKind(Service.prototype, "service");
defineKind(Service, "service");

/** A registered service. */
export interface ServiceClass extends TypeFacts {
  new (context?: unknown): Service & Record<string, Call>;
  readonly methods: Record<string, ProtoMethod>;
  /** Defines the method `prefix + name` of every instance. */
  handler(name: string, handler: Handler): void;
  handler(name: string, prefix: string | undefined, handler: Handler): void;
}

export function serviceClass(): ServiceClass {
  function Registered(this: Service, context?: unknown): void {
    this.context = context ?? {};
  }
  const Class = Registered as unknown as ServiceClass;
  Object.setPrototypeOf(Class.prototype, Service.prototype);
  Class.handler = (name: string, ...rest: unknown[]) => {
    const handler = rest.pop() as Handler;
    if (!own(Class.methods, name))
      throw new TagwireError("unknown-method", `Unknown method ${name} for ${Class.fullName}`);
    if (typeof handler !== "function")
      throw new TagwireError("invalid-argument", `The handler of ${name} is not a function`);
    function call(this: Service, request?: unknown, options?: { future?: boolean }): unknown {
      const { inputType, outputType } = Class.methods[name];
      const response = (CallPromise.resolve() as CallPromise<void>)
        .then(() => handler.call(this, coerceMessage(inputType, request)))
        .then((result) => coerceMessage(outputType, result));
      return options?.future ? futureOf(outputType, response) : response;
    }
    setOwn(Class.prototype, `${rest[0] ?? ""}${name}`, call);
  };
  return Class;
}

/** Handlers outlive registering the file again. */
export function declareService(Class: ServiceClass, declaration: ServiceDeclaration, origin: Origin): void {
  defineFacts(Class, declaration, origin, () => origin.describe("ServiceDescriptorProto", declaration.json));
  const describeMethod = ({ json, name, input, output }: ServiceDeclaration["methods"][number]) => {
    const [inputType, outputType] = [input, output].map((type) => origin.catalog.schema(type, name).Class);
    return [name, Object.assign(origin.describe("MethodDescriptorProto", json), { name, inputType, outputType })];
  };
  let methods: ServiceClass["methods"] | undefined;
  defineHidden(Class, {
    name: declaration.name,
    get methods() {
      return (methods ??= Object.fromEntries(declaration.methods.map(describeMethod)));
    },
  });
}

function coerceMessage(Class: MessageClass, value: unknown): Message {
  if (value instanceof Class) return value;
  if (!(value instanceof Message)) return new Class(value as object);
  const reason = `Incompatible input type for ${Class.fullName}. Got ${schemaOf(value).fullName}`;
  throw Object.assign(new TagwireError("wrong-type", reason), { status: 400, statusCode: 400 });
}

function futureOf(Class: MessageClass, response: CallPromise<Message>): Future {
  const future = new Class() as Future;
  const asPromised = response.then((result) => Object.assign(future, result, { isFulfilled: true }));
  defineHidden(future, { isFulfilled: false, asPromised });
  return future;
}
