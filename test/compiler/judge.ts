import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { CompileError, compile, compileDescriptorSet, type Diagnostic, loadDescriptorSet } from "tagwire/compiler";
import { protoc } from "../support/protoc.js";
import type { Files } from "./table.js";

export interface Verdict {
  /** The descriptor set of a.proto with its source info, if it compiles. */
  bytes?: Uint8Array;
  /** Errors and warnings, as text. */
  report: string;
}

/** What protoc says of a.proto. */
export function askProtoc(files: Files, retainOptions = false): Verdict {
  const cwd = mkdtempSync(join(tmpdir(), "tagwire-"));
  try {
    for (const [name, text] of Object.entries(files)) {
      mkdirSync(dirname(join(cwd, name)), { recursive: true });
      writeFileSync(join(cwd, name), text);
    }
    const flags = retainOptions ? ["--retain_options"] : [];
    const { ok, stderr } = protoc(["-I.", "--include_source_info", ...flags, "-oout.binpb", "a.proto"], { cwd });
    return { bytes: ok ? readFileSync(join(cwd, "out.binpb")) : undefined, report: stderr };
  } finally {
    rmSync(cwd, { recursive: true });
  }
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
