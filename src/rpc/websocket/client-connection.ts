import { timeLeft } from "../lifetime.js";
import { RpcError, Status } from "../status.js";
import { decodeEndOfStream, jsonBytes, metadataFromJson, metadataToJson, tryJsonObject } from "../status-json.js";
import type { Exchange, OutgoingCall } from "../transport.js";
import { Flow, type FrameSender } from "./flow.js";
import { decodeFrame, encodeFrame, type Frame, FrameType, MAX_PAYLOAD_SIZE, unexpectedFrame } from "./frames.js";
import { Heartbeat } from "./heartbeat.js";

/** The part of the standard `WebSocket` that a client needs. */
export interface ClientSocket {
  binaryType: string;
  send(data: Uint8Array<ArrayBuffer>): void;
  close(code?: number): void;
  /** Only `ws` can hang up without waiting for the server. */
  terminate?(): void;
  addEventListener(type: "open" | "message" | "error" | "close", listener: (event: object) => void): void;
}

interface OpenCall {
  readonly call: OutgoingCall;
  readonly flow: Flow;
}

const MAX_ID = 2 ** 32 - 1;
const NORMAL_CLOSURE = 1000;

/** One socket of a client, and the calls on it. Once it has ended it is never used again. */
export class ClientConnection {
  ended = false;
  private socket: ClientSocket | undefined;
  /** Frames held until the socket opens. */
  private backlog: Uint8Array[] | undefined = [];
  private readonly calls = new Map<number, OpenCall>();
  private lastId = 0;
  private readonly heartbeat: Heartbeat;

  constructor(
    connecting: Promise<ClientSocket>,
    private readonly maxMessageSize: number,
    heartbeat: number,
  ) {
    const ping = (): void => this.send(FrameType.PING, 0);
    this.heartbeat = new Heartbeat(heartbeat, ping, () => this.lose("the server stopped answering"));
    connecting.then((socket) => this.attach(socket)).catch((error) => this.end(error));
  }

  open(call: OutgoingCall): Exchange {
    const { path, metadata, lifetime } = call;
    const timeout = lifetime.deadline === undefined ? undefined : timeLeft(lifetime.deadline);
    const opening = jsonBytes({ path, timeout, metadata: metadataToJson(metadata) });
    if (opening.length > MAX_PAYLOAD_SIZE) {
      throw new RpcError(Status.RESOURCE_EXHAUSTED, `the metadata is over the limit of ${MAX_PAYLOAD_SIZE} bytes`);
    }
    const id = this.nextId();
    const sendFrame: FrameSender = (type, payload) => void (this.calls.has(id) && this.send(type, id, payload));
    const flow = new Flow(lifetime, sendFrame, this.maxMessageSize);
    this.calls.set(id, { call, flow });
    sendFrame(FrameType.OPEN, opening);
    lifetime.onEnd(() => {
      sendFrame(FrameType.CANCEL);
      this.calls.delete(id);
    });
    let sending: Promise<void> | undefined;
    return {
      send: (request) => (sending = flow.send(request)),
      endRequests: () => void Promise.resolve(sending).then(() => sendFrame(FrameType.END)),
      responses: flow.messages,
    };
  }

  /** Fails the open calls with `error`, after the responses that have already arrived. */
  end(error: unknown): void {
    if (this.ended) return;
    this.ended = true;
    this.heartbeat.stop();
    for (const { flow } of this.calls.values()) flow.endInput(error);
    this.calls.clear();
    this.socket?.close(NORMAL_CLOSURE);
  }

  private lose(reason: string): void {
    this.end(new RpcError(Status.UNAVAILABLE, reason));
    this.socket?.terminate?.();
  }

  private nextId(): number {
    do this.lastId = (this.lastId % MAX_ID) + 1;
    while (this.calls.has(this.lastId));
    return this.lastId;
  }

  private attach(socket: ClientSocket): void {
    this.socket = socket;
    socket.binaryType = "arraybuffer";
    socket.addEventListener("open", () => {
      for (const frame of this.backlog ?? []) socket.send(frame as Uint8Array<ArrayBuffer>);
      this.backlog = undefined;
    });
    socket.addEventListener("message", (event) => this.receive((event as MessageEvent).data));
    socket.addEventListener("error", (event) => this.loseSocket((event as Partial<ErrorEvent>).message));
    socket.addEventListener("close", (event) => this.loseSocket((event as CloseEvent).reason));
    if (this.ended) socket.close(NORMAL_CLOSURE);
  }

  private loseSocket(detail: string | undefined): void {
    const fault = this.backlog ? "cannot connect to the server" : "the connection was lost";
    this.lose(detail ? `${fault}: ${detail}` : fault);
  }

  private send(type: FrameType, id: number, payload?: Uint8Array): void {
    const frame = encodeFrame(type, id, payload);
    if (this.backlog) this.backlog.push(frame);
    else this.socket?.send(frame as Uint8Array<ArrayBuffer>);
  }

  private receive(data: unknown): void {
    this.heartbeat.heard();
    let open: OpenCall | undefined;
    try {
      const frame = decodeFrame(data);
      open = this.calls.get(frame.id);
      if (open) this.deliver(frame, open);
    } catch (error) {
      if (open) open.call.lifetime.fail(error);
      else this.end(error);
    }
  }

  private deliver(frame: Frame, { call, flow }: OpenCall): void {
    switch (frame.type) {
      case FrameType.HEADERS:
        call.onHeaders?.(metadataFromJson(tryJsonObject(frame.payload) ?? null));
        break;
      case FrameType.DATA:
        flow.receiveData(frame.payload);
        break;
      case FrameType.CREDIT:
        flow.receiveCredit(frame.payload);
        break;
      case FrameType.END: {
        const outcome = decodeEndOfStream(frame.payload);
        this.calls.delete(frame.id);
        call.onOutcome(outcome);
        flow.endInput();
        break;
      }
      default:
        throw unexpectedFrame(frame);
    }
  }
}
