import "./reflect/load/builtin-files.js";

export * from "./reflect/full-build.js";
export * as default from "./reflect/full-build.js";
