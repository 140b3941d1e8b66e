export * from "./reflect/full-build.js";
export * as default from "./reflect/full-build.js";
