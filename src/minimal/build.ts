export * from "./api.js";

/** Which build this is: `"minimal"`, `"light"` or `"full"`. */
export const build: string = "minimal";
