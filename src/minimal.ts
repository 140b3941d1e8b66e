export * from "./minimal/build.js";
export * as default from "./minimal/build.js";
