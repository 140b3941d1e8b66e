import { timeLeft } from "../lifetime.js";
import { fromHeaderList, type HeaderList, toHeaderList } from "../metadata.js";
import { malformed, type Outcome, RpcError, Status } from "../status.js";
import { decodeEndOfStream, encodeEndOfStream } from "../status-json.js";
import { grpcOutcome, grpcTrailersOf } from "../status-trailers.js";

/** What sets Connect's unary calls, Connect's streams and gRPC-Web apart. */
export interface Protocol {
  /** Followed by `proto` or `json`, it is the content type. */
  readonly contentTypePrefix: string;
  /** The header by which a client names the protocol. Its value is `1`. */
  readonly marker: string;
  readonly encodingHeader: string;
  readonly acceptEncodingHeader: string;
  readonly timeoutHeader: string;
  formatTimeout(deadline: number): string;
  /** Milliseconds, or `NaN`. */
  parseTimeout(text: string): number;
  /** How the last envelope is marked and what it holds. Absent where a body is one bare message. */
  readonly end?: {
    readonly flag: number;
    encode(outcome: Outcome): Uint8Array;
    decode(body: Uint8Array): Outcome;
  };
}

export const connectUnary: Protocol = {
  contentTypePrefix: "application/",
  marker: "connect-protocol-version",
  encodingHeader: "content-encoding",
  acceptEncodingHeader: "accept-encoding",
  timeoutHeader: "connect-timeout-ms",
  formatTimeout: (deadline) => String(Math.min(timeLeft(deadline), 9_999_999_999)),
  parseTimeout: (text) => (/^\d{1,10}$/.test(text) ? Number(text) : Number.NaN),
};

export const connectStreaming: Protocol = {
  ...connectUnary,
  contentTypePrefix: "application/connect+",
  encodingHeader: "connect-content-encoding",
  acceptEncodingHeader: "connect-accept-encoding",
  end: { flag: 0x02, encode: encodeEndOfStream, decode: decodeEndOfStream },
};

const GRPC_TIME_UNITS: Record<string, number> = { H: 3_600_000, M: 60_000, S: 1000, m: 1, u: 1e-3, n: 1e-6 };
const MAX_GRPC_TIMEOUT = 99_999_999;

export const grpcWeb: Protocol = {
  contentTypePrefix: "application/grpc-web+",
  marker: "x-grpc-web",
  encodingHeader: "grpc-encoding",
  acceptEncodingHeader: "grpc-accept-encoding",
  timeoutHeader: "grpc-timeout",
  formatTimeout(deadline) {
    const left = timeLeft(deadline);
    return left <= MAX_GRPC_TIMEOUT ? `${left}m` : `${Math.min(Math.ceil(left / 1000), MAX_GRPC_TIMEOUT)}S`;
  },
  parseTimeout: (text) =>
    /^\d{1,8}[HMSmun]$/.test(text) ? Number.parseInt(text, 10) * GRPC_TIME_UNITS[text.slice(-1)] : Number.NaN,
  end: { flag: 0x80, encode: encodeTrailerBlock, decode: decodeTrailerBlock },
};

export function deadlineFrom(headers: Headers, protocol: Protocol): number | undefined {
  const text = headers.get(protocol.timeoutHeader);
  if (text === null) return undefined;
  const timeout = protocol.parseTimeout(text);
  if (Number.isNaN(timeout)) throw new RpcError(Status.INVALID_ARGUMENT, `invalid ${protocol.timeoutHeader} "${text}"`);
  return Date.now() + timeout;
}

/** The content type without parameters. gRPC-Web's may leave out `+proto`, which this puts back. */
export function mediaTypeOf(headers: Headers): string {
  const type = (headers.get("content-type") ?? "").split(";")[0].trim().toLowerCase();
  return /^application\/grpc-web(-text)?$/.test(type) ? `${type}+proto` : type;
}

function encodeTrailerBlock(outcome: Outcome): Uint8Array {
  const { error } = outcome;
  const lines: HeaderList = [["grpc-status", String(error?.status ?? Status.OK)]];
  if (error) lines.push(["grpc-message", encodeURIComponent(error.message)]);
  lines.push(...toHeaderList(grpcTrailersOf(outcome)));
  return new TextEncoder().encode(lines.map(([name, value]) => `${name}: ${value}\r\n`).join(""));
}

function decodeTrailerBlock(block: Uint8Array): Outcome {
  const lines = new TextDecoder().decode(block).split("\n");
  const trailers = lines.flatMap((line): HeaderList => {
    const colon = line.indexOf(":");
    return colon < 0 ? [] : [[line.slice(0, colon).trim().toLowerCase(), line.slice(colon + 1).trim()]];
  });
  return grpcWebOutcome(trailers);
}

/** Reads the status in gRPC-Web's trailers, or in the headers of a response that has only trailers. */
export function grpcWebOutcome(trailers: HeaderList): Outcome {
  const { "grpc-status": status, "grpc-message": message = "" } = Object.fromEntries(trailers);
  if (status === undefined) throw malformed("the trailers have no grpc-status");
  return grpcOutcome(
    /^\d+$/.test(status) ? Number(status) : Status.UNKNOWN,
    percentDecode(message),
    fromHeaderList(trailers),
  );
}

function percentDecode(text: string): string {
  try {
    return decodeURIComponent(text);
  } catch {
    // gRPC forbids failing, or dropping the message, over its encoding.
    return text;
  }
}

/** The HTTP status of a failed unary Connect call, by gRPC status. */
export const HTTP_STATUSES = [200, 499, 500, 400, 504, 404, 409, 403, 429, 400, 409, 400, 501, 500, 503, 500, 401];

/** What to make of an HTTP failure that has no status of its own, as from a proxy. */
export function statusFromHttp(httpStatus: number): Status {
  if (httpStatus === 400) return Status.INTERNAL;
  if (httpStatus === 401) return Status.UNAUTHENTICATED;
  if (httpStatus === 403) return Status.PERMISSION_DENIED;
  if (httpStatus === 404) return Status.UNIMPLEMENTED;
  return [429, 502, 503, 504].includes(httpStatus) ? Status.UNAVAILABLE : Status.UNKNOWN;
}
