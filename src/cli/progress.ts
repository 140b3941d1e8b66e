import { printable } from "./terminal.js";

const QUIET_MILLISECONDS = 300;
const REDRAW_MILLISECONDS = 100;

/** A status line on standard error. It shows only on a terminal, and only once a job has taken a while. */
export class Progress {
  private nextDraw = performance.now() + QUIET_MILLISECONDS;
  private isShown = false;

  show(status: string): void {
    if (!process.stderr.isTTY || performance.now() < this.nextDraw) return;
    this.nextDraw = performance.now() + REDRAW_MILLISECONDS;
    this.isShown = true;
    process.stderr.write(`\r${printable(status).slice(0, process.stderr.columns - 1)}\x1b[K\r`);
  }

  clear(): void {
    if (this.isShown) process.stderr.write("\x1b[K");
    this.isShown = false;
  }
}
