export * as pbjs from "./pbjs.js";
export * as pbts from "./pbts.js";
