// The conformance runner's protocol: requests on standard input and responses on standard output, each after its length.
import { readSync, writeSync } from "node:fs";
import { fromJsonString, toJsonString } from "tagwire/json";
import { TagwireError } from "tagwire/minimal";
import { fromText, toText } from "tagwire/text";

const [PROTOBUF, JSON_FORMAT, TEXT_FORMAT] = [1, 2, 4];
const JSON_IGNORE_UNKNOWN_PARSING_TEST = 3;

/** `typeNamed` gives a message type by its full name; `registry` is the option of the JSON and text functions. */
export function serve({ typeNamed, registry }) {
  const Request = typeNamed("conformance.ConformanceRequest");
  const Response = typeNamed("conformance.ConformanceResponse");
  for (let header = readExactly(4); header; header = readExactly(4)) {
    const request = Request.fromBinary(readExactly(header.readUInt32LE()));
    const response = Response.toBinary(respond(request, typeNamed(request.messageType), registry));
    header.writeUInt32LE(response.length);
    const output = Buffer.concat([header, response]);
    for (let at = 0; at < output.length; ) at += writeSync(1, output, at);
  }
}

function readExactly(size) {
  const bytes = Buffer.alloc(size);
  for (let at = 0; at < size; ) {
    const count = readSync(0, bytes, at, size - at, null);
    if (count === 0) return undefined;
    at += count;
  }
  return bytes;
}

function respond(request, type, registry) {
  let stage = "parseError";
  try {
    const message = read(request, type, registry);
    stage = "serializeError";
    return write(request, type, message, registry);
  } catch (error) {
    // A crash must not pass for a refusal.
    return { [error instanceof TagwireError ? stage : "runtimeError"]: error.stack };
  }
}

function read(request, type, registry) {
  if (request.payload === "protobufPayload") return type.fromBinary(request.protobufPayload);
  if (request.payload === "textPayload") return fromText(type, request.textPayload, { registry });
  const ignoreUnknownFields = request.testCategory === JSON_IGNORE_UNKNOWN_PARSING_TEST;
  return fromJsonString(type, request.jsonPayload, { registry, ignoreUnknownFields });
}

function write(request, type, message, registry) {
  switch (request.requestedOutputFormat) {
    case PROTOBUF:
      return { protobufPayload: type.toBinary(message) };
    case JSON_FORMAT:
      return { jsonPayload: toJsonString(type, message, { registry }) };
    case TEXT_FORMAT:
      return { textPayload: toText(type, message, { registry, omitUnknownFields: !request.printUnknownFields }) };
    default:
      throw new Error(`unknown output format ${request.requestedOutputFormat}`);
  }
}
