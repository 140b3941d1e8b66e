import { limitOf } from "../../stream/limit.js";
import { LONGEST_TIMER } from "../lifetime.js";

export interface HeartbeatOptions {
  /** Milliseconds between checks that the peer is still there. 30 seconds by default; 0 for no checks. */
  heartbeat?: number;
}

export const heartbeatOf = (options: HeartbeatOptions): number => limitOf(options, "heartbeat", 30_000);

/** Notices a peer that has vanished without closing the connection. */
export class Heartbeat {
  private awaited = false;
  private readonly timer: ReturnType<typeof setInterval> | undefined;

  constructor(interval: number, ping: () => void, onSilence: () => void) {
    if (interval === 0 || interval > LONGEST_TIMER) return;
    this.timer = setInterval(() => {
      if (this.awaited) return onSilence();
      this.awaited = true;
      ping();
    }, interval);
  }

  /** Records a sign of life. */
  heard(): void {
    this.awaited = false;
  }

  stop(): void {
    clearInterval(this.timer);
  }
}
