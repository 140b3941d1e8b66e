import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { type Browser, chromium } from "playwright-core";

/** From the `CHROMIUM` variable, or else from `PATH`. */
const chromiumPath =
  process.env.CHROMIUM ??
  (process.env.PATH ?? "")
    .split(delimiter)
    .flatMap((folder) => ["chromium", "chromium-browser", "google-chrome"].map((name) => join(folder, name)))
    .find((path) => existsSync(path));

/** Starts headless Chromium. Where there is none, skips the test whose `context` is given, and says why. */
export function launchBrowser(context: { skip(note: string): never }): Promise<Browser> {
  if (!chromiumPath) context.skip("skipped: Chromium is not on PATH, and CHROMIUM is not set");
  return chromium.launch({
    executablePath: chromiumPath,
    args: [
      "--disable-gpu",
      "--disable-quic",
      "--no-first-run",
      "--disable-background-networking",
      "--disable-component-update",
      "--disable-sync",
    ],
  });
}
