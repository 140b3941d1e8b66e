import { DelimitedSplitter, delimit } from "../../stream/splitter.js";
import type { Lifetime } from "../lifetime.js";
import { costOf, Latch, Pipe, WINDOW } from "../pipe.js";
import { receiveFrames } from "../receive.js";
import { malformed } from "../status.js";
import { readUint32, writeUint32 } from "../uint32.js";
import { FrameType, MAX_PAYLOAD_SIZE } from "./frames.js";

/** Sends a frame of one call. Returns a promise if the socket is congested. */
export type FrameSender = (type: FrameType, payload?: Uint8Array) => Promise<void> | undefined;

/** Both directions of one call's messages, each held to the credit that its reader has granted. */
export class Flow {
  readonly messages: AsyncIterable<Uint8Array>;
  /** Whether the peer has said that it will send no more. */
  inputEnded = false;
  private readonly input = new Pipe();
  private ourCredit = WINDOW;
  private peerCredit = WINDOW;
  private readonly credited = new Latch();

  constructor(
    private readonly lifetime: Lifetime,
    private readonly sendFrame: FrameSender,
    maxMessageSize: number,
  ) {
    this.messages = receiveFrames(this.consume(), new DelimitedSplitter(maxMessageSize));
    lifetime.onEnd(() => {
      if (!this.inputEnded) this.endInput(lifetime.reason());
      this.credited.release();
    });
  }

  async send(message: Uint8Array): Promise<void> {
    const bytes = delimit(message);
    for (let start = 0; start < bytes.length; start += MAX_PAYLOAD_SIZE) {
      while (this.ourCredit <= 0 && !this.lifetime.ended) await this.credited.wait();
      if (this.lifetime.ended) return;
      const piece = bytes.subarray(start, start + MAX_PAYLOAD_SIZE);
      this.ourCredit -= costOf(piece);
      await this.sendFrame(FrameType.DATA, piece);
    }
  }

  receiveData(piece: Uint8Array): void {
    if (this.inputEnded) throw malformed("DATA follows END");
    if (piece.length > MAX_PAYLOAD_SIZE) throw malformed("a DATA frame is too long");
    if (this.peerCredit <= 0) throw malformed("DATA was sent without credit");
    this.peerCredit -= costOf(piece);
    this.input.write(piece);
  }

  receiveCredit(payload: Uint8Array): void {
    if (payload.length !== 4) throw malformed("a CREDIT frame does not hold four bytes");
    this.ourCredit += readUint32(payload, 0);
    this.credited.release();
  }

  endInput(error?: unknown): void {
    this.inputEnded = true;
    this.input.close(error);
  }

  /** Grants credit back as pieces are taken, half a window at a time. */
  private async *consume(): AsyncGenerator<Uint8Array> {
    let owed = 0;
    for await (const piece of this.input) {
      owed += costOf(piece);
      if (owed >= WINDOW / 2 && !this.inputEnded) {
        this.sendFrame(FrameType.CREDIT, writeUint32(new Uint8Array(4), 0, owed));
        this.peerCredit += owed;
        owed = 0;
      }
      yield piece;
    }
  }
}
