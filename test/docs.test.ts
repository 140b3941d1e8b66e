// Runs the examples of each page in an empty project. docs/contributing.md says how a fence is read.
import { execFile } from "node:child_process";
import { existsSync, mkdirSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { delimiter, dirname, join } from "node:path";
import { promisify } from "node:util";
import { buildSync } from "esbuild";
import { expect, test } from "vitest";
import { commands } from "../scripts/entries.mjs";
import { project } from "./generate/project.js";
import { binPath } from "./support/cli.js";
import { repoPath } from "./support/protoc.js";

const pages = [
  "README.md",
  ...readdirSync(repoPath("docs")).flatMap((name) => (name.endsWith(".md") ? `docs/${name}` : [])),
];
const read = (page) => readFileSync(repoPath(page), "utf8");

/** What examples may import besides tagwire. */
const PACKAGES = ["@grpc", "long", "ws"];
const SCRIPTS = { js: "mjs", cjs: "cjs", ts: "ts", sh: "sh" };

function fencesOf(text) {
  return [...text.matchAll(/^```(\w*)(?: file=(\S+))?.*\n([\s\S]*?)^```$/gm)].map((match) => {
    const [whole, language, file, body] = match;
    return { language, file, body, start: match.index, end: match.index + whole.length };
  });
}

function newProject() {
  const folder = project();
  mkdirSync(join(folder, "node_modules/.bin"));
  for (const name of Object.keys(commands)) symlinkSync(binPath(name), join(folder, "node_modules/.bin", name));
  for (const name of PACKAGES) symlinkSync(repoPath(`node_modules/${name}`), join(folder, "node_modules", name));
  return folder;
}

async function runScript(cwd, name) {
  if (name.endsWith(".ts")) {
    const entryPoints = [name];
    name = name.replace(/ts$/, "mjs");
    buildSync({ absWorkingDir: cwd, entryPoints, outfile: name, bundle: true, packages: "external", format: "esm" });
  }
  const PATH = [join(cwd, "node_modules/.bin"), process.env.PATH, repoPath("node_modules/.bin")].join(delimiter);
  const [program, ...args] = name.endsWith(".sh") ? ["bash", "-euo", "pipefail", name] : [process.execPath, name];
  const env = { ...process.env, PATH, FORCE_COLOR: undefined };
  return (await promisify(execFile)(program, args, { cwd, env, timeout: 100_000 })).stdout;
}

const isScript = ({ language, file }) => language in SCRIPTS && !file;

test.each(pages.filter((page) => fencesOf(read(page)).some(isScript)))("the examples in %s run", async (page) => {
  const folder = newProject();
  const text = read(page);
  const fences = fencesOf(text);
  for (const [index, fence] of fences.entries()) {
    const name = fence.file ?? `example-${index}.${SCRIPTS[fence.language]}`;
    if (!fence.file && !isScript(fence)) continue;
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), fence.body);
    if (fence.file) continue;
    const output = await runScript(folder, name);
    const next = fences[index + 1];
    const showsOutput = next?.language === "text" && !next.file && text.slice(fence.end, next.start).trim() === "";
    if (showsOutput) expect(output, fence.body).toBe(next.body);
  }
});

test("the README's first command decodes a message", async () => {
  const command = fencesOf(read("README.md"))[0].body.replace("npm ci && ", "");
  const { stdout } = await promisify(execFile)("bash", ["-c", command], { cwd: repoPath() });
  expect(JSON.parse(stdout)).toEqual({ name: "Rex", chip: "9007199254740993", tricks: ["sit"] });
});

test("every link between files leads somewhere, and the README lists every page", () => {
  const targets = (page) =>
    [...read(page).matchAll(/\]\((?!https?:|#)([^)#]+)/g)].map(([, link]) => join(dirname(page), link));
  expect(pages.flatMap(targets).filter((target) => !existsSync(repoPath(target)))).toEqual([]);
  expect(targets("README.md")).toEqual(expect.arrayContaining(pages.slice(1)));
});
