import type { WebSocket } from "ws";
import type { Dispatcher } from "../dispatcher.js";
import { Lifetime } from "../lifetime.js";
import type { Metadata } from "../metadata.js";
import { Latch } from "../pipe.js";
import { malformed, messageOf } from "../status.js";
import { encodeEndOfStream, jsonBytes, metadataFromJson, metadataToJson, tryJsonObject } from "../status-json.js";
import { binaryFormat } from "../transport.js";
import { Flow, type FrameSender } from "./flow.js";
import { decodeFrame, encodeFrame, type Frame, FrameType, unexpectedFrame } from "./frames.js";
import { Heartbeat } from "./heartbeat.js";

export interface Handshake {
  readonly peer: string | undefined;
  /** Given to each call that has no value of its own for the key. */
  readonly metadata: Metadata;
}

interface OpenCall {
  readonly lifetime: Lifetime;
  readonly flow: Flow;
}

/** How many unsent bytes make a socket congested. */
const HIGH_WATER_MARK = 1024 * 1024;
const PROTOCOL_ERROR = 1002;

/** One socket of a server, and the calls on it. */
export class ServerConnection {
  private readonly calls = new Map<number, OpenCall>();
  private readonly heartbeat: Heartbeat;
  private readonly drained = new Latch();

  constructor(
    private readonly socket: WebSocket,
    private readonly dispatcher: Dispatcher,
    private readonly handshake: Handshake,
    heartbeat: number,
  ) {
    this.heartbeat = new Heartbeat(
      heartbeat,
      () => socket.ping(),
      () => socket.terminate(),
    );
    socket.on("message", (data, isBinary) => this.receive(isBinary ? data : ""));
    socket.on("pong", () => this.heartbeat.heard());
    socket.on("ping", (data) => this.transmit((sent) => socket.pong(data, false, sent)));
    // After an error, ws closes the socket by itself.
    socket.on("error", () => this.cancelCalls());
    socket.on("close", () => {
      this.heartbeat.stop();
      this.cancelCalls();
    });
  }

  private cancelCalls(): void {
    for (const { lifetime } of this.calls.values()) lifetime.cancel();
    this.drained.release();
  }

  private send(type: FrameType, id: number, payload?: Uint8Array): Promise<void> | undefined {
    return this.transmit((sent) => this.socket.send(encodeFrame(type, id, payload), sent));
  }

  /** While a client does not read we do not either, so neither its credit nor its requests can fill our memory. */
  private transmit(write: (sent: () => void) => void): Promise<void> | undefined {
    const { socket } = this;
    if (socket.readyState !== socket.OPEN) return undefined;
    write(this.onSent);
    if (socket.bufferedAmount <= HIGH_WATER_MARK) return undefined;
    socket.pause();
    return this.drained.wait();
  }

  private readonly onSent = (): void => {
    if (!this.socket.isPaused) return;
    // Its pongs wait unread, but a client that takes our bytes is there.
    this.heartbeat.heard();
    if (this.socket.bufferedAmount > HIGH_WATER_MARK / 2) return;
    this.socket.resume();
    this.drained.release();
  };

  private receive(data: unknown): void {
    if (this.socket.readyState !== this.socket.OPEN) return;
    this.heartbeat.heard();
    let open: OpenCall | undefined;
    try {
      const frame = decodeFrame(data);
      open = this.calls.get(frame.id);
      if (frame.type === FrameType.PING) this.send(FrameType.PONG, 0);
      else if (open) deliver(frame, open);
      else if (frame.type === FrameType.OPEN) this.open(frame);
    } catch (error) {
      if (open) open.lifetime.fail(error);
      else {
        this.socket.close(PROTOCOL_ERROR, messageOf(error));
        this.cancelCalls();
      }
    }
  }

  private open({ id, payload }: Frame): void {
    const { path, timeout, metadata: json } = tryJsonObject(payload) ?? {};
    if (id === 0 || typeof path !== "string" || !(timeout === undefined || typeof timeout === "number")) {
      throw malformed("an OPEN frame is invalid");
    }
    const metadata = metadataFromJson(json);
    for (const [key, value] of this.handshake.metadata) if (!metadata.has(key)) metadata.set(key, value);
    const lifetime = new Lifetime(timeout === undefined ? undefined : Date.now() + timeout);
    const sendFrame: FrameSender = (type, body) => this.send(type, id, body);
    const flow = new Flow(lifetime, sendFrame, this.dispatcher.maxMessageSize);
    this.calls.set(id, { lifetime, flow });
    void this.dispatcher.serve({
      path,
      readMetadata: () => metadata,
      lifetime,
      format: binaryFormat,
      peer: this.handshake.peer,
      connection: this,
      requests: flow.messages,
      sendHeaders: (headers) => void sendFrame(FrameType.HEADERS, jsonBytes(metadataToJson(headers))),
      send: (response) => flow.send(response),
      finish: (outcome) => {
        sendFrame(FrameType.END, encodeEndOfStream(outcome));
        this.calls.delete(id);
      },
    });
  }
}

function deliver(frame: Frame, { lifetime, flow }: OpenCall): void {
  if (frame.type === FrameType.DATA) flow.receiveData(frame.payload);
  else if (frame.type === FrameType.CREDIT) flow.receiveCredit(frame.payload);
  else if (frame.type === FrameType.END) flow.endInput();
  else if (frame.type === FrameType.CANCEL) lifetime.cancel();
  else throw unexpectedFrame(frame);
}
