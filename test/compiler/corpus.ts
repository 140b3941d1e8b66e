import { readdirSync } from "node:fs";
import { CompileError, compileDescriptorSet } from "tagwire/compiler";
import { protocInclude, repoPath } from "../support/protoc.js";
import { askProtocFor, disagreement, type Verdict } from "./judge.js";

export const googleProtoFiles = repoPath("node_modules/google-proto-files");

export function listSchemas(folder: string): string[] {
  const names = (readdirSync(folder, { recursive: true }) as string[]).map((name) => name.replaceAll("\\", "/"));
  return names.filter((name) => name.endsWith(".proto") && !name.startsWith("node_modules/")).sort();
}

export interface Tally {
  /** Files whose descriptor sets are protoc's, with and without source info. */
  identical: number;
  /** Files that both refuse. */
  refused: number;
  differences: string[];
}

function compileWithTagwire(folder: string, files: string[], includeSourceInfo: boolean): Verdict {
  try {
    return {
      bytes: compileDescriptorSet(files, { includePaths: [folder, protocInclude], includeSourceInfo }),
      report: "",
    };
  } catch (error) {
    if (!(error instanceof CompileError)) throw error;
    return { report: error.message };
  }
}

/** Compiles files in one batch, which is halved for as long as protoc refuses it or the results differ. */
export function compareFiles(
  folder: string,
  files: string[],
  tally: Tally = { identical: 0, refused: 0, differences: [] },
): Tally {
  const compare = (includeSourceInfo: boolean) => {
    const theirs = askProtocFor(folder, [...(includeSourceInfo ? ["--include_source_info"] : []), ...files]);
    const isSettled = theirs.bytes || files.length === 1;
    return {
      theirs,
      difference: isSettled ? disagreement(theirs, compileWithTagwire(folder, files, includeSourceInfo)) : "refused",
    };
  };
  const { theirs, difference: plain } = compare(false);
  const difference = plain ?? compare(true).difference;
  if (!difference) tally[theirs.bytes ? "identical" : "refused"] += files.length;
  else if (files.length === 1) tally.differences.push(`${files[0]}: ${difference}`);
  else {
    compareFiles(folder, files.slice(0, files.length >> 1), tally);
    compareFiles(folder, files.slice(files.length >> 1), tally);
  }
  return tally;
}
