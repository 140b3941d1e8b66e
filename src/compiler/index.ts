export { readOption } from "../descriptor/read-option.js";
export { type CompileOptions, check, compile, loadDescriptorSet } from "./api.js";
export { compileDescriptorSet, type DescriptorSetOptions } from "./descriptor-set.js";
export { CompileError, type Diagnostic, formatDiagnostic, type SourcePlace } from "./diagnostics.js";
