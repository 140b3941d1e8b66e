import { LONG_FORMS } from "../plan/plan.js";

/** Each option of the generator with its values, the default first. */
export const CHOICES = {
  target: ["ts", "js", "cjs", "jspb"],
  optimize: ["speed", "size"],
  longs: LONG_FORMS,
  importExtension: ["js", "ts", "none"],
  importStyle: ["commonjs", "commonjs_strict"],
} as const;

export type GenerateOptions = { [Name in keyof typeof CHOICES]?: (typeof CHOICES)[Name][number] };

/** A path relative to the output folder, with forward slashes, and the text to write there. */
export type OutputFile = readonly [path: string, text: string];
