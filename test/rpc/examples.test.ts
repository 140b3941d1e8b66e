import { execFileSync } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { launchBrowser } from "../support/browser.js";
import { scratch } from "../support/files.js";
import { repoPath } from "../support/protoc.js";
import { startServer } from "../support/serving.js";

const runExample = (name, ...args) =>
  execFileSync(process.execPath, [repoPath(`examples/${name}/main.mjs`), ...args], {
    encoding: "utf8",
    timeout: 100_000,
  });

test("the TCP example counts the words of each message", () => {
  expect(runExample("tcp").split("\n")).toEqual([
    '2 words, the longest is "words"',
    '220000 words, the longest is "megabyte"',
    '4 words, the longest is "little"',
    "",
  ]);
});

test("the image example saves three whole images", () => {
  const folder = scratch();
  expect(runExample("image-download", folder).match(/28 chunks, checksum matches/g)).toHaveLength(3);
  const images = readdirSync(folder).map((name) => readFileSync(join(folder, name)));
  expect(images.map((image) => image.length)).toEqual(images.map((image) => image.readUInt32LE(2)));
  expect(new Set(images.map((image) => image.toString("latin1"))).size).toBe(3);
});

test("the key-value page sets, gets and watches keys, with no CSP violation", async (context) => {
  const browser = await launchBrowser(context);
  onTestFinished(() => browser.close());
  const { url, child } = await startServer([repoPath("examples/key-value/server.mjs")], { env: { PORT: "0" } });
  const page = await browser.newPage({ viewport: { width: 1100, height: 700 } });
  const complaints: string[] = [];
  page.on("console", (message) => complaints.push(message.text()));
  page.on("pageerror", (error) => complaints.push(error.message));
  // A refused eval that is caught prints nothing, but still raises this event.
  await page.addInitScript(() => addEventListener("securitypolicyviolation", (event) => console.log(event.blockedURI)));
  const policy = (await page.goto(url))?.headers()["content-security-policy"];
  expect(policy).toMatch(/^default-src 'self';/);
  expect(policy).not.toContain("unsafe");

  const shows = (selector, texts) =>
    expect.poll(() => page.locator(selector).allInnerTexts(), { timeout: 60_000 }).toEqual(texts);
  const submit = async (form, fields: Record<string, string>) => {
    for (const [name, value] of Object.entries(fields)) await page.fill(`${form} [name=${name}]`, value);
    await page.click(`${form} button`);
  };
  await shows("td:first-child", ["flags/new-checkout", "app/theme", "app/greeting"]);
  await submit("#set", { key: "app/motto", value: "<b>café</b> & co" });
  await shows("#set output", ["Saved as revision 4"]);
  await shows("tr:first-child td", ["app/motto", "<b>café</b> & co", "4"]);
  await submit("#get", { key: "nothing" });
  await shows("#get output", ['there is no key "nothing"']);
  await submit("#get", { key: "app/greeting" });
  await shows("#get output", ['"Hello, world"']);
  if (process.env.SCREENSHOT) await page.screenshot({ path: process.env.SCREENSHOT, animations: "disabled" });

  await page.fill("#prefix", "flags/");
  await shows("td", ["flags/new-checkout", "on", "3"]);
  const body = JSON.stringify({ key: "flags/new-checkout", value: "off" });
  await fetch(`${url}/example.store.Store/Set`, {
    method: "POST",
    headers: { "content-type": "application/json" },
    body,
  });
  await shows("td", ["flags/new-checkout", "off", "5"]);
  expect(complaints).toEqual([]);

  child.kill();
  await shows("#connection", ["Reconnecting"]);
});
