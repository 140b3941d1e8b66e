import { spawn } from "node:child_process";
import { onTestFinished } from "vitest";

/** Runs a Node program until the test ends, and resolves when it has printed its URL. */
export function startServer(args: string[], options: { cwd?: string; env?: object } = {}) {
  const child = spawn(process.execPath, args, { cwd: options.cwd, env: { ...process.env, ...options.env } });
  onTestFinished(() => void child.kill());
  let printed = "";
  return new Promise<{ url: string; child: typeof child; output(): string }>((resolve, reject) => {
    const read = (chunk) => {
      printed += chunk;
      const url = /http:\/\/127\.0\.0\.1:\d+/.exec(printed)?.[0];
      if (url) resolve({ url, child, output: () => printed });
    };
    child.stdout.on("data", read);
    child.stderr.on("data", read);
    child.on("close", () => reject(new Error(`the server exited: ${printed}`)));
  });
}
