import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { CompileError, compile, compileDescriptorSet, type Diagnostic, loadDescriptorSet } from "tagwire/compiler";
import { protoc } from "../support/protoc.js";
import type { Files } from "./table.js";

export interface Verdict {
  /** The descriptor set, if the schema compiles. */
  bytes?: Uint8Array;
  /** Errors and warnings, as text. */
  report: string;
}

function inFolder<Result>(action: (folder: string) => Result): Result {
  const folder = mkdtempSync(join(tmpdir(), "tagwire-"));
  try {
    return action(folder);
  } finally {
    rmSync(folder, { recursive: true });
  }
}

/** Runs protoc in `cwd`, which is also the include path. */
export function askProtocFor(cwd: string, args: string[]): Verdict {
  return inFolder((folder) => {
    const output = join(folder, "out.binpb");
    const { ok, stderr } = protoc(["-I.", `-o${output}`, ...args], { cwd });
    return { bytes: ok ? readFileSync(output) : undefined, report: stderr };
  });
}

/** What protoc says of a.proto, with source info. */
export function askProtoc(files: Files, retainOptions = false): Verdict {
  return inFolder((folder) => {
    for (const [name, text] of Object.entries(files)) {
      mkdirSync(dirname(join(folder, name)), { recursive: true });
      writeFileSync(join(folder, name), text);
    }
    return askProtocFor(folder, ["--include_source_info", ...(retainOptions ? ["--retain_options"] : []), "a.proto"]);
  });
}

export const readerOf = (files: Record<string, string | Uint8Array>) => (path: string) =>
  Object.hasOwn(files, path) ? files[path] : undefined;

/** What we say of a.proto. `outcome` is as in the table. */
export function askTagwire(files: Files, retainOptions = false): Verdict & { outcome: string } {
  const warnings: Diagnostic[] = [];
  try {
    const options = { readFile: readerOf(files), onWarning: (warning: Diagnostic) => warnings.push(warning) };
    const bytes = compileDescriptorSet("a.proto", { ...options, includeSourceInfo: true, retainOptions });
    return { bytes, report: "", outcome: warnings.length > 0 ? `ok:${warnings[0].code}` : "ok" };
  } catch (error) {
    if (!(error instanceof CompileError)) throw error;
    return { report: error.message, outcome: error.diagnostics.filter(({ severity }) => severity === "error")[0].code };
  }
}

/** How two verdicts differ, if they do. */
export function disagreement(theirs: Verdict, ours: Verdict): string | undefined {
  if (!theirs.bytes) return ours.bytes && `only protoc refuses it: ${theirs.report}`;
  if (!ours.bytes) return `only we refuse it: ${ours.report}`;
  return Buffer.compare(theirs.bytes, ours.bytes) === 0 ? undefined : "the descriptor sets differ";
}

/** Takes a valid schema to a tree, from source and from its descriptor set, and back to the set. Throws if any fails. */
export function roundTrip(files: Files): {
  fromSource: object;
  fromSet: object;
  written: Uint8Array;
  rewritten: Uint8Array;
} {
  const readFile = readerOf(files);
  const all = { includeImports: true, retainOptions: true };
  const written = compileDescriptorSet("a.proto", { readFile, ...all });
  return {
    fromSource: compile("a.proto", { readFile }).toJSON(),
    fromSet: loadDescriptorSet(written).toJSON(),
    written,
    rewritten: compileDescriptorSet("a.proto", { descriptorSets: [written], ...all }),
  };
}
