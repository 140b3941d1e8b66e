export * from "./api.js";

/** Which of the three builds this is. */
export const build: string = "full";
