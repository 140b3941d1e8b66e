import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { build } from "esbuild";
import { chromium } from "playwright-core";
import { repoPath } from "../harness/tools.mjs";

export function launchBrowser() {
  const executablePath = process.env.CHROMIUM ?? execFileSync("which", ["chromium"], { encoding: "utf8" }).trim();
  return chromium.launch({ executablePath });
}

/** Like `startProcess`, in a page. Each context has a renderer process of its own. */
export async function startPage(browser, module, payload) {
  const contents = `import * as contender from ${JSON.stringify(module)};
import { binaryJobs } from "./binary/jobs.mjs";
import { createTimer } from "./harness/timer.mjs";
globalThis.start = (base64) => {
  const { jobs, output } = binaryJobs(contender, Uint8Array.from(atob(base64), (unit) => unit.charCodeAt(0)));
  globalThis.timer = createTimer(jobs);
  return JSON.stringify(output);
};`;
  const bundle = await build({ stdin: { contents, resolveDir: repoPath("bench") }, bundle: true, write: false });
  const context = await browser.newContext();
  const page = await context.newPage();
  await page.addScriptTag({ content: bundle.outputFiles[0].text });
  return {
    output: JSON.parse(await page.evaluate((base64) => globalThis.start(base64), readFileSync(payload, "base64"))),
    ask: (request, job) => page.evaluate(([request, job]) => globalThis.timer[request](job), [request, job]),
    stop: () => context.close(),
  };
}
