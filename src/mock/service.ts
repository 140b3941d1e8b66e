import { hasField, setOwn } from "../plan/fields.js";
import type { Fields } from "../plan/plan.js";
import type { MethodDescription } from "../plan/types.js";
import { type AnyHandler, type Implementation, implement } from "../rpc/handlers.js";
import { type AnyService, describeService } from "../rpc/service.js";
import { type MockOptions, settle } from "./mock.js";
import { Random } from "./random.js";
import { Sampler } from "./sampler.js";

const STREAM_LENGTH = 3;

/** Answers every method of a service with samples, on any transport. Equal requests get equal responses. */
export function mockService(anyService: AnyService, options: MockOptions = {}): Implementation {
  const service = describeService(anyService);
  const { seed, now } = settle(options);
  const handlers = Object.entries(service.methods).map(([key, method]) => {
    const answer = (request: Fields | undefined, index = 0): Fields => {
      const random = new Random(`${seed} ${method.name} ${index}`);
      if (request) random.stir(method.request.toBinary(request));
      const response = new Sampler(random, now).sample(method.response.$plan);
      if (request) echo(method, request, response);
      return response;
    };
    return [key, handlerFor(method, answer)];
  });
  return implement(service, Object.fromEntries(handlers));
}

function handlerFor(
  { kind }: MethodDescription,
  answer: (request: Fields | undefined, index?: number) => Fields,
): AnyHandler {
  switch (kind) {
    case "unary":
      return (request) => answer(request);
    case "server-streaming":
      return (request) => Array.from({ length: STREAM_LENGTH }, (_, index) => answer(request, index));
    case "client-streaming":
      return async (requests) => {
        let last: Fields | undefined;
        for await (const request of requests) last = request;
        return answer(last);
      };
    case "bidi-streaming":
      return async function* (requests) {
        for await (const request of requests) yield answer(request);
      };
  }
}

/** Whoever asks for the user with `id` 7 expects to get the user with `id` 7. */
function echo(method: MethodDescription, request: Fields, response: Fields): void {
  for (const asked of method.request.$plan.fields) {
    if (asked.shape !== "singular" || asked.message || asked.enum || !hasField(request, asked)) continue;
    const twin = method.response.$plan.fields.find(({ name }) => name === asked.name);
    if (twin?.type === asked.type && twin.shape === "singular" && Object.hasOwn(response, twin.property)) {
      setOwn(response, twin.property, request[asked.property]);
    }
  }
}
