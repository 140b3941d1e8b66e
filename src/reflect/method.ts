import { isObject, isString } from "../plan/fields.js";
import { demand, fail } from "./errors.js";
import type { IMethod, IToJSONOptions } from "./json.js";
import { findType } from "./lookup.js";
import { ReflectionObject } from "./object.js";
import { compact, type Options } from "./tables.js";
import type { Type } from "./type.js";

export class Method extends ReflectionObject {
  /** @internal */
  static override className = "Method";

  /** Always `"rpc"` in a .proto file. */
  type: string;
  requestType: string;
  requestStream?: true;
  responseType: string;
  responseStream?: true;
  /** As in gRPC: `/pkg.Service/Method`. Complete once the method is resolved. */
  path: string;
  resolvedRequestType: Type | null = null;
  resolvedResponseType: Type | null = null;

  /** The options may stand in for either of the stream flags. */
  constructor(
    name: string,
    type: string | undefined,
    requestType: string,
    responseType: string,
    requestStream?: boolean | Options,
    responseStream?: boolean | Options,
    options?: Options,
    comment?: string,
    parsedOptions?: Options[],
  ) {
    if (isObject(requestStream)) [options, requestStream, responseStream] = [requestStream, false, false];
    else if (isObject(responseStream)) [options, responseStream] = [responseStream, false];
    demand(type === undefined || isString(type), "type must be a string");
    demand(isString(requestType), "requestType must be a string");
    demand(isString(responseType), "responseType must be a string");
    super(name, options);
    this.type = type || "rpc";
    this.requestType = requestType;
    this.requestStream = requestStream ? true : undefined;
    this.responseType = responseType;
    this.responseStream = responseStream ? true : undefined;
    this.path = `/${name}`;
    this.comment = comment as string;
    this.parsedOptions = parsedOptions;
  }

  static fromJSON(name: string, json: IMethod): Method {
    return new Method(
      name,
      json.type,
      json.requestType,
      json.responseType,
      json.requestStream,
      json.responseStream,
      json.options,
      json.comment as string,
      json.parsedOptions,
    );
  }

  override toJSON(toJSONOptions?: IToJSONOptions): IMethod {
    return compact({
      type: this.type === "rpc" ? undefined : this.type,
      requestType: this.requestType,
      requestStream: this.requestStream,
      responseType: this.responseType,
      responseStream: this.responseStream,
      options: this.options,
      comment: this.$commentToJSON(toJSONOptions),
      parsedOptions: this.parsedOptions,
    });
  }

  override resolve(): ReflectionObject {
    if (this.resolved) return this;
    const find = (name: string) => findType(this.parent, name) ?? fail("not-found", `no such type: ${name}`);
    this.resolvedRequestType = find(this.requestType);
    this.resolvedResponseType = find(this.responseType);
    this.path = `/${this.parent?.fullName.replace(/^\./, "")}/${this.name}`;
    return super.resolve();
  }
}
