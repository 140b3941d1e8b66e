// biome-ignore-all lint/suspicious/noExplicitAny: protobuf.js's signatures
import { asPromise } from "./as-promise.js";
import { callable } from "./callable.js";
import { EventEmitter } from "./event-emitter.js";
import type { Constructor, Properties } from "./types.js";

/** Answers a call: with an error, with the encoded response, or with `null` to end the service. */
export type RPCImplCallback = (error: Error | null, response?: Uint8Array | null) => void;

/** Sends an encoded request for a reflected `Method` or a static one. All arguments are `null` when the service ends. */
export type RPCImpl = (method: any, requestData: Uint8Array, callback: RPCImplCallback) => void;

class RpcService extends EventEmitter {
  /** `null` once the service has ended. */
  rpcImpl: RPCImpl | null;
  requestDelimited: boolean;
  responseDelimited: boolean;

  constructor(rpcImpl: RPCImpl, requestDelimited?: boolean, responseDelimited?: boolean) {
    if (typeof rpcImpl !== "function") throw new TypeError("rpcImpl must be a function");
    super();
    this.rpcImpl = rpcImpl;
    this.requestDelimited = !!requestDelimited;
    this.responseDelimited = !!responseDelimited;
  }

  /** Calls a method through `rpcImpl`, emitting `data` or `error`. Without a callback, returns a promise. */
  rpcCall<TReq extends object, TRes extends object>(
    method: object,
    requestCtor: Constructor<TReq>,
    responseCtor: Constructor<TRes>,
    request: TReq | Properties<TReq>,
    callback: rpc.ServiceMethodCallback<TRes>,
  ): void;
  rpcCall(
    method: object,
    requestCtor: any,
    responseCtor: any,
    request: object,
    callback?: rpc.ServiceMethodCallback<any>,
  ) {
    if (!request) throw new TypeError("request must be specified");
    // A schema may have methods named `rpcCall` or `end`, which hide these on the instance.
    const { rpcCall, end } = RpcService.prototype;
    if (!callback) return asPromise(rpcCall, this, method, requestCtor, responseCtor, request);
    if (!this.rpcImpl) return void setTimeout(() => callback(new Error("already ended")));

    const fail = (error: unknown) => {
      this.emit("error", error, method);
      return callback(error as Error);
    };
    const respond = (error: Error | null, response?: unknown) => {
      if (error) return fail(error);
      if (response === null) return void end.call(this, true);
      if (!(response instanceof responseCtor)) {
        try {
          response = responseCtor[this.responseDelimited ? "decodeDelimited" : "decode"](response);
        } catch (decodeError) {
          return fail(decodeError);
        }
      }
      this.emit("data", response, method);
      return callback(null, response);
    };
    try {
      const writer = requestCtor[this.requestDelimited ? "encodeDelimited" : "encode"](request);
      return this.rpcImpl(method, writer.finish(), respond);
    } catch (error) {
      this.emit("error", error, method);
      return void setTimeout(() => callback(error as Error));
    }
  }

  /** Ends the service, emits `end` and removes all listeners. Unless `endedByRPC`, tells `rpcImpl` first. */
  end(endedByRPC?: boolean): rpc.Service {
    if (this.rpcImpl) {
      if (!endedByRPC) this.rpcImpl(null, null as never, null as never);
      this.rpcImpl = null;
      this.emit("end").off();
    }
    return this;
  }
}

export const rpc = {
  /** A client that encodes requests and decodes responses around an `RPCImpl`. */
  Service: /* @__PURE__ */ callable("Service", RpcService),
};

export declare namespace rpc {
  type Service = RpcService;
  type ServiceMethodCallback<TRes> = (error: Error | null, response?: TRes) => void;
  type ServiceMethod<TReq, TRes> = {
    (request: TReq | Properties<TReq>, callback: ServiceMethodCallback<TRes>): void;
    (request: TReq | Properties<TReq>): Promise<TRes>;
    readonly name: string;
    readonly path: string;
    readonly requestType: string;
    readonly responseType: string;
    readonly requestStream: true | undefined;
    readonly responseStream: true | undefined;
  };
}
