import type { AnyObject } from "./types.js";

/** The named roots that pbjs modules share. */
export const roots: AnyObject = /* @__PURE__ */ Object.create(null);
