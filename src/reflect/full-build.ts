export * from "./api.js";
export { common } from "./load/common.js";
export { type IParserResult, parse } from "./load/parse.js";
export * from "./load/tokenize.js";

/** Which of the three builds this is. */
export const build: string = "full";
