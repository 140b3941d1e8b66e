import type { SchemaFile } from "../../compiler/schema.js";
import type { GenerateOptions, OutputFile } from "../options.js";
import { modulePath } from "../paths.js";
import type { SchemaIndex } from "../schema-index.js";
import { printDeclarations } from "./declarations.js";
import { JspbFile } from "./file.js";
import { printScript } from "./script.js";

/** CommonJS with google-protobuf's getters and setters, and its declarations. */
export function jspbTarget(file: SchemaFile, index: SchemaIndex, { importStyle }: GenerateOptions): OutputFile[] {
  const output = (): JspbFile => new JspbFile(file, index, importStyle === "commonjs_strict");
  const path = modulePath(file.name);
  return [
    [`${path}.js`, printScript(output())],
    [`${path}.d.ts`, printDeclarations(output())],
  ];
}
