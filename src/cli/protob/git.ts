import { spawnSync } from "node:child_process";
import { existsSync, mkdirSync, mkdtempSync, renameSync, rmSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { TagwireError } from "../../errors.js";
import { configError, type Source } from "./config.js";

export type GitSource = Extract<Source, { git: string }>;

/** Set while a git hook runs. They would point our commands at the user's own repository. */
const REPOSITORY_VARIABLES = /^GIT_(DIR|WORK_TREE|INDEX_FILE|COMMON_DIR|OBJECT_DIRECTORY|NAMESPACE|PREFIX)$/;

/** Checks that the source is safe to hand to git, and returns the name of its folder in the cache. */
export function cloneName({ git, branch, place }: GitSource): string {
  // `helper::address` makes git run a program.
  if (/^-|^[\w+.-]+::/.test(git)) throw configError(place, `"${git}" is not a repository's address`);
  if (!branch || /^[-+]|[\s:~^?*[\\]|\.\.|@\{/.test(branch))
    throw configError(place, `"${branch}" is not a branch name`);
  const segments = git.split(/[\\/:]/).filter((segment) => segment && segment !== ".git");
  const name = segments.pop()?.replace(/\.git$/, "") ?? "";
  if (/^[. ]*$|^\.git$/i.test(name)) throw configError(place, `"${git}" does not end in a repository's name`);
  return name;
}

/** Brings `folder` to the tip of the source's branch. A clone that fails leaves nothing. */
export function fetchSource(source: GitSource, folder: string): void {
  const address = existsSync(source.git) ? resolve(source.git) : source.git;
  if (existsSync(join(folder, ".git"))) {
    git(source, folder, ["fetch", "--quiet", "--", address, source.branch]);
    git(source, folder, ["checkout", "--quiet", "-B", source.branch, "FETCH_HEAD", "--"]);
    return;
  }
  if (existsSync(folder)) throw configError(source.place, `${folder} is in the way of the clone; remove it`);
  mkdirSync(dirname(folder), { recursive: true });
  const staging = mkdtempSync(join(dirname(folder), ".clone-"));
  try {
    git(source, staging, ["clone", "--quiet", `--branch=${source.branch}`, "--", address, "clone"]);
    renameSync(join(staging, "clone"), folder);
  } finally {
    rmSync(staging, { recursive: true, force: true });
  }
}

/** An address as it may be printed: without a password or a token. */
export const shownAddress = (text: string): string => text.replace(/(?<=:\/\/)[^/@\s]+@/g, "");

function git({ git: address, branch, place }: GitSource, folder: string, args: string[]): void {
  const env = Object.fromEntries(Object.entries(process.env).filter(([name]) => !REPOSITORY_VARIABLES.test(name)));
  // A damaged clone must not make git look further up, and find the user's project.
  env.GIT_CEILING_DIRECTORIES = resolve(folder, "..");
  const { status, stderr, error } = spawnSync("git", ["-C", folder, ...args], {
    env,
    encoding: "utf8",
    stdio: ["inherit", "ignore", "pipe"],
  });
  if (status === 0) return;
  const reason = error ? `cannot run git: ${error.message}` : stderr.trim();
  throw new TagwireError(
    "git-failed",
    shownAddress(`${place}: cannot fetch branch ${branch} of ${address}\n${reason}`),
  );
}
