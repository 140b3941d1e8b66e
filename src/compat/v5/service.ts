import { TagwireError } from "../../errors.js";
import { setOwn } from "../../plan/fields.js";
import type { ByteSource } from "../bytebuffer/byte-buffer.js";
import type { MethodJson, Options } from "./json.js";
import type { Message } from "./message.js";
import { MessageType } from "./message-type.js";
import { type Built, Namespace, Reflected, withHidden } from "./tree.js";
import { isFieldValue } from "./values.js";

export type RpcCallback = (error: Error | null, response?: Built) => void;

/** Carries one call. `method` is a full name, such as `.pkg.Service.Method`. A null reply is an empty message. */
export type RpcImpl = (
  method: string,
  request: Message,
  reply: (error: Error | null, response?: Message | ByteSource | null) => void,
) => void;

/** `Builder.Service`: the base of built service classes. */
export class Service {
  declare rpcImpl: RpcImpl;
  declare readonly $type: ServiceType;
  declare readonly $options: Options;
}

/** A built service class. `Methods` describes its calls. */
export interface ServiceClass<Methods = Record<string, Built>> {
  new (rpcImpl?: RpcImpl): Service & Methods;
  readonly $type: ServiceType;
  readonly $options: Options;
}

export class RpcMethod extends Reflected {
  override className = "Service.RPCMethod";
  declare readonly parent: ServiceType;
  readonly options: Options;
  readonly requestName: string;
  readonly responseName: string;
  readonly requestStream: boolean;
  readonly responseStream: boolean;
  /** Set when the builder resolves its types. */
  declare resolvedRequestType: MessageType;
  declare resolvedResponseType: MessageType;

  constructor(parent: ServiceType, name: string, json: MethodJson) {
    super(parent.builder, parent, name);
    this.options = json.options ?? {};
    this.requestName = json.request;
    this.responseName = json.response;
    this.requestStream = !!json.request_stream;
    this.responseStream = !!json.response_stream;
  }

  buildOpt(): Options {
    return { ...this.options };
  }

  /** @internal */
  link(): void {
    [this.resolvedRequestType, this.resolvedResponseType] = [this.requestName, this.responseName].map((name) => {
      const found = this.parent.resolve(`${name}`, true);
      if (found instanceof MessageType) return found;
      throw new TagwireError("unresolved-type", `Illegal type reference in ${this.toString(true)}: ${name}`);
    });
  }
}

/** `Reflect.Service`. */
export class ServiceType extends Namespace {
  static readonly Method = RpcMethod;
  static readonly RPCMethod = RpcMethod;
  override className = "Service";
  /** What `build` made. */
  clazz: ServiceClass | null = null;

  override build(rebuild = false): ServiceClass {
    if (this.clazz && !rebuild) return this.clazz;
    this.builder.resolveAll();
    function Built(this: Service, rpcImpl?: RpcImpl): void {
      this.rpcImpl = rpcImpl ?? notImplemented;
    }
    Object.setPrototypeOf(Built.prototype, Service.prototype);
    for (const method of this.getChildren(RpcMethod)) {
      function onInstance(this: Service, request: unknown, callback: RpcCallback): void {
        call(method, this, request, callback);
      }
      const onClass = (rpcImpl: RpcImpl | undefined, request: unknown, callback: RpcCallback): void =>
        call(method, { rpcImpl: rpcImpl ?? notImplemented }, request, callback);
      setOwn(Built.prototype, method.name, withHidden(onInstance, "$options", method.buildOpt()));
      const value = withHidden(onClass, "$options", method.buildOpt());
      Reflect.defineProperty(Built, method.name, { value, writable: true, enumerable: true, configurable: true });
    }
    for (const target of [Built, Built.prototype]) withHidden(this.buildInto(target), "$type", this);
    return (this.clazz = Built as unknown as ServiceClass);
  }
}

const notImplemented: RpcImpl = (method) => {
  throw new TagwireError("unimplemented", `Not implemented, pass an rpcImpl to the service to call ${method}`);
};

const isEncoded = (value: unknown): value is ByteSource =>
  typeof value === "string" || (typeof value === "object" && !!value && isFieldValue(value));

function call(method: RpcMethod, service: { rpcImpl: RpcImpl }, request: unknown, callback: RpcCallback): void {
  let answered = false;
  try {
    service.rpcImpl(method.fqn(), requestOf(method, request), (error, reply) => {
      answered = true;
      if (error) return callback(error);
      let response: Message;
      try {
        response = responseOf(method, reply);
      } catch (failure) {
        return callback(failure as Error);
      }
      callback(null, response);
    });
  } catch (error) {
    // What the callback itself threw is not the call's failure.
    if (answered) throw error;
    setTimeout(() => callback(error as Error), 0);
  }
}

function requestOf({ resolvedRequestType: type, parent, name }: RpcMethod, request: unknown): Message {
  if (isEncoded(request)) return type.build().decode(request);
  if (typeof request === "object" && request) return type.instanceFrom(request) as Message;
  throw new TagwireError("invalid-argument", `Illegal arguments: ${parent.name}#${name} needs a request`);
}

function responseOf({ resolvedResponseType: type, parent, name }: RpcMethod, reply: unknown): Message {
  const Response = type.build();
  if (reply instanceof Response) return reply;
  const illegal = `Illegal response type received in service method ${parent.name}#${name}`;
  if (reply !== null && !isEncoded(reply)) throw new TagwireError("invalid-response", illegal);
  try {
    return Response.decode(reply ?? "");
  } catch (cause) {
    throw new TagwireError("invalid-response", `${illegal}: ${(cause as Error).message}`, { cause });
  }
}
