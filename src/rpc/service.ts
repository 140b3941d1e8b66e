import { TagwireError } from "../errors.js";
import { camelCase, withoutLeadingDot } from "../plan/names.js";
import type { MessageType, MethodDescription, MethodKind, ServiceDescription } from "../plan/types.js";

/** What RPC needs of a `Service` from `load`, `parse` or `compile`. */
export interface ReflectedService {
  readonly fullName: string;
  readonly methodsArray: readonly ReflectedMethod[];
}

interface ReflectedMethod {
  readonly name: string;
  readonly requestStream?: boolean;
  readonly responseStream?: boolean;
  readonly resolvedRequestType: MessageType | null;
  readonly resolvedResponseType: MessageType | null;
  readonly options?: Readonly<Record<string, unknown>>;
  resolve(): unknown;
}

export type AnyService = ServiceDescription | ReflectedService;

/** The decoded form of a type's messages. */
export type MessageOf<Type extends MessageType> = ReturnType<Type["fromBinary"]>;
/** Whatever a type can encode. */
export type InputOf<Type extends MessageType> = Parameters<Type["toBinary"]>[0];

export const streamsRequests = ({ kind }: MethodDescription): boolean =>
  kind === "client-streaming" || kind === "bidi-streaming";

export const streamsResponses = ({ kind }: MethodDescription): boolean =>
  kind === "server-streaming" || kind === "bidi-streaming";

export const pathOf = (service: ServiceDescription, method: MethodDescription): string =>
  `/${service.typeName}/${method.name}`;

/** The lower-camel key of each of a service's methods. A name whose key is another's keeps its own spelling. */
function methodKeys(names: readonly string[]): string[] {
  const taken = new Set(names);
  return names.map((name) => {
    const key = camelCase(name).replace(/^[A-Z]/, (first) => first.toLowerCase());
    if (taken.has(key)) return name;
    taken.add(key);
    return key;
  });
}

export function describeService(service: AnyService): ServiceDescription {
  if (typeof service === "object" && service !== null) {
    if ("typeName" in service && "methods" in service) return service;
    if ("methodsArray" in service) return describeReflected(service);
  }
  throw new TagwireError("invalid-service", "expected a generated service, or one from root.lookupService()");
}

function describeReflected({ fullName, methodsArray }: ReflectedService): ServiceDescription {
  const keys = methodKeys(methodsArray.map((method) => method.name));
  return {
    typeName: withoutLeadingDot(fullName),
    methods: Object.fromEntries(methodsArray.map((method, index) => [keys[index], describeMethod(method)])),
  };
}

function describeMethod(method: ReflectedMethod): MethodDescription {
  method.resolve();
  return {
    name: method.name,
    kind: kindOf(method),
    request: method.resolvedRequestType as MessageType,
    response: method.resolvedResponseType as MessageType,
    idempotency: idempotencyOf(method),
  };
}

function kindOf({ requestStream, responseStream }: ReflectedMethod): MethodKind {
  if (requestStream) return responseStream ? "bidi-streaming" : "client-streaming";
  return responseStream ? "server-streaming" : "unary";
}

function idempotencyOf({ options }: ReflectedMethod): MethodDescription["idempotency"] {
  const level = options?.idempotency_level;
  if (level === "NO_SIDE_EFFECTS") return "no-side-effects";
  return level === "IDEMPOTENT" ? "idempotent" : undefined;
}
