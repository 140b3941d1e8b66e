import { type Code, identifier, js, member } from "../../../codec/code.js";
import { util } from "../../../minimal/util.js";
import type { Method } from "../../../reflect/method.js";
import type { Service } from "../../../reflect/service.js";
import type { Type } from "../../../reflect/type.js";
import { annotate, builtIn, deprecation, formOf, key, prose, quote, typeName } from "./annotations.js";
import { pathOf, safeName, variableOf } from "./names.js";
import type { Scope } from "./scope.js";

const PARAMETERS = js`rpcImpl, requestDelimited, responseDelimited`;
const PARAMETER_TAGS = [
  "@param {$protobuf.RPCImpl} rpcImpl Sends each request",
  "@param {boolean} [requestDelimited] Whether requests are written after their length",
  "@param {boolean} [responseDelimited] Whether responses are read after their length",
];

/** A service's class. `declare` gives the constructor its place. */
export function serviceClass(service: Service, declare: (value: Code) => Code, scope: Scope): (Code | undefined)[] {
  const self = variableOf(service);
  const name = pathOf(service).join(".");
  const tags = [`@class ${name}`, "@extends $protobuf.rpc.Service", ...PARAMETER_TAGS, deprecation(service)];
  const construct = js`function ${identifier(safeName(service.name))}(${PARAMETERS}) {
    $protobuf.rpc.Service.call(this, ${PARAMETERS});
  }`;
  const inherit = js`${self}.prototype = Object.create($protobuf.rpc.Service.prototype, {
    constructor: { value: ${self}, writable: true, configurable: true }
  });`;
  const create = [
    annotate(scope, "Makes a client.", `@function ${name}.create`, ...PARAMETER_TAGS, `@returns {${name}}`),
    js`${self}.create = function create(${PARAMETERS}) {\nreturn new this(${PARAMETERS});\n};`,
  ];
  return [
    js`${[annotate(scope, prose(service.comment), ...tags), declare(construct), inherit]}`,
    scope.flags.create ? js`${create}` : undefined,
    ...service.methodsArray.map((method) => clientMethod(method, service, scope)),
  ];
}

function clientMethod(method: Method, service: Service, scope: Scope): Code {
  const request = method.resolvedRequestType as Type;
  const response = method.resolvedResponseType as Type;
  const property = util.lcFirst(method.name);
  const owner = pathOf(service).join(".");
  const signature = `${owner}.${safeName(method.name)}`;
  const { name, path, requestType, responseType, requestStream, responseStream } = method;
  const facts = Object.entries({ name, path, requestType, responseType, requestStream, responseStream });
  const input = `request: ${typeName(request, scope)}${formOf(".$Properties", scope)}`;
  const output = typeName(response, scope);
  const target = member(js`${variableOf(service)}.prototype`, property);
  const values = facts.map(([fact, value]) => js`${identifier(fact)}: ${value ?? js`undefined`},`);
  return js`${[
    annotate(
      scope,
      `@callback ${signature}Callback`,
      `@param {${builtIn("Error", scope)}|null} error`,
      `@param {${output}} [response]`,
    ),
    annotate(
      scope,
      "@typedef {{",
      `  (${input}, callback: ${signature}Callback): void;`,
      `  (${input}): ${builtIn("Promise", scope)}<${output}>;`,
      ...facts.map(([fact, value]) => `  readonly ${fact}: ${typeof value === "string" ? quote(value) : value};`),
      `}} ${signature}`,
    ),
    annotate(scope, prose(method.comment), `@member {${signature}} ${owner}#${key(property)}`, deprecation(method)),
    js`${target} = ${scope.use("method")}(function(request, callback) {
      return $protobuf.rpc.Service.prototype.rpcCall.call(this, ${target}, ${scope.reference(request)}, ${scope.reference(response)}, request, callback);
    }, {
      ${values}
    });`,
  ]}`;
}
