import type { LongForm } from "../plan/plan.js";

/** Each option of the generator with its values, the default first. */
export const CHOICES = {
  target: ["ts", "js", "cjs", "jspb"],
  optimize: ["speed", "size"],
  longs: ["bigint", "long", "string", "number"] satisfies LongForm[],
  importExtension: ["js", "ts", "none"],
  importStyle: ["commonjs", "commonjs_strict"],
} as const;

export type GenerateOptions = { [Name in keyof typeof CHOICES]?: (typeof CHOICES)[Name][number] };

/** A path relative to the output folder, with forward slashes, and the text to write there. */
export type OutputFile = readonly [path: string, text: string];
