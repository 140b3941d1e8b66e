export * from "./reflect/light-build.js";
export * as default from "./reflect/light-build.js";
