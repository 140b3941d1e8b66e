import * as helpers from "./helpers.js";

/** The helpers by name. A bundle that holds an engine holds them all; generated code imports only what it calls. */
export const helperTable = { ...helpers };
