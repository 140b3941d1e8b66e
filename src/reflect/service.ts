import { type RPCImpl, rpc } from "../minimal/rpc.js";
import { setOwn } from "../plan/fields.js";
import { uncapitalised } from "../plan/names.js";
import { classes } from "./classes.js";
import { checkJSON, fail } from "./errors.js";
import type { IService, IToJSONOptions } from "./json.js";
import { forgetLookups } from "./lookup.js";
import { Method } from "./method.js";
import { Namespace } from "./namespace.js";
import type { ReflectionObject } from "./object.js";
import { compact, type Loose, nameTable, own, removeValue } from "./tables.js";

export class Service extends Namespace {
  /** @internal */
  static override className = "Service";

  methods: { [k: string]: Method } = nameTable();
  /** @internal */
  _methodsArray: Method[] | null = null;

  static override fromJSON(name: string, json: IService, depth = 0): Service {
    const service = new Service(name, json.options);
    for (const [key, method] of Object.entries(json.methods ?? {}))
      service.add(Method.fromJSON(key, checkJSON(method, key)));
    service.comment = json.comment as string;
    service.addJSON(json.nested, depth);
    return service.$adopt(json);
  }

  get methodsArray(): Method[] {
    return (this._methodsArray ??= Object.values(this.methods));
  }

  override toJSON(toJSONOptions?: IToJSONOptions): IService {
    const { options, nested } = super.toJSON(toJSONOptions);
    return compact({
      edition: this._editionToJSON(),
      options: options || undefined,
      methods: Namespace.arrayToJSON(this.methodsArray, toJSONOptions) ?? {},
      nested,
      comment: this.$commentToJSON(toJSONOptions),
    });
  }

  override get(name: string): ReflectionObject | null {
    return own(this.methods, name) ?? super.get(name);
  }

  override resolveAll(): Namespace {
    super.resolveAll();
    for (const method of this.methodsArray) method.resolve();
    return this;
  }

  override add(object: ReflectionObject): Namespace {
    if (this.get(object.name)) fail("duplicate-name", `duplicate name '${object.name}' in ${this}`);
    if (!(object instanceof Method)) return super.add(object);
    setOwn(this.methods, object.name, object);
    this._methodsArray = null;
    forgetLookups();
    object.onAdd(this);
    return this;
  }

  override remove(object: ReflectionObject): Namespace {
    if (!(object instanceof Method)) return super.remove(object);
    if (!removeValue(this.methods, object, object.name)) fail("not-a-member", `${object} is not a member of ${this}`);
    this._methodsArray = null;
    forgetLookups();
    object.onRemove(this);
    return this;
  }

  /** A client with a function for each method, named in lower camel case, that calls through `rpcImpl`. */
  create(rpcImpl: RPCImpl, requestDelimited?: boolean, responseDelimited?: boolean): rpc.Service {
    const client = new rpc.Service(rpcImpl, requestDelimited, responseDelimited);
    for (const method of this.methodsArray) {
      method.resolve();
      const requestClass = method.resolvedRequestType?.ctor;
      const responseClass = method.resolvedResponseType?.ctor;
      const name = uncapitalised(method.name).replace(/[^$\w]/g, "");
      setOwn(client, name, function rpcMethod(this: Loose, request: object, callback: unknown) {
        // Through the prototype, because a method may itself be called `rpcCall`.
        return (rpc.Service.prototype.rpcCall as Loose).call(
          this,
          method,
          requestClass,
          responseClass,
          request,
          callback,
        );
      });
    }
    return client;
  }
}

classes.Service = Service;
