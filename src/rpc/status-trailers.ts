// gRPC and gRPC-Web carry an error's details in a trailer, as an encoded google.rpc.Status.
import { Reader } from "../wire/reader.js";
import { Writer } from "../wire/writer.js";
import { Metadata } from "./metadata.js";
import { type ErrorDetail, isFailure, type Outcome, RpcError, Status } from "./status.js";

const DETAILS_KEY = "grpc-status-details-bin";
const STATUS_TAGS = { code: 0x08, message: 0x12, details: 0x1a };
const ANY_TAGS = { typeUrl: 0x0a, value: 0x12 };

export function grpcTrailersOf({ error, trailers }: Outcome): Metadata {
  if (!error?.details.length) return trailers;
  const writer = new Writer().uint32(STATUS_TAGS.code).int32(error.status);
  writer.uint32(STATUS_TAGS.message).string(error.message);
  for (const { type, value } of error.details) {
    writer.uint32(STATUS_TAGS.details).fork();
    writer.uint32(ANY_TAGS.typeUrl).string(`type.googleapis.com/${type}`).uint32(ANY_TAGS.value).bytes(value).ldelim();
  }
  return new Metadata(trailers).set(DETAILS_KEY, writer.finish());
}

export function grpcOutcome(status: number, message: string, trailers: Metadata): Outcome {
  if (status === Status.OK) return { trailers };
  const encoded = trailers.get(DETAILS_KEY);
  const details = encoded && readDetails(encoded);
  if (details) trailers.delete(DETAILS_KEY);
  return { error: new RpcError(isFailure(status) ? status : Status.UNKNOWN, message, { details }), trailers };
}

/** Malformed details must not hide the status that they came with. */
function readDetails(status: Uint8Array): ErrorDetail[] | undefined {
  try {
    return valuesOf(status, STATUS_TAGS.details).map((any) => ({
      type: new TextDecoder().decode(valuesOf(any, ANY_TAGS.typeUrl).pop()).split("/").pop() as string,
      value: valuesOf(any, ANY_TAGS.value).pop() ?? new Uint8Array(0),
    }));
  } catch {
    return undefined;
  }
}

function valuesOf(message: Uint8Array, wanted: number): Uint8Array[] {
  const values: Uint8Array[] = [];
  for (const reader = new Reader(message); reader.pos < reader.len; ) {
    const tag = reader.uint32();
    if (tag === wanted) values.push(reader.bytes());
    else reader.skipType(tag & 7);
  }
  return values;
}
