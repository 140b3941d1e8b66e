import { type Code, js } from "../codec/code.js";

/** Braces around lines of code. */
export const block = (lines: readonly (Code | undefined)[]): Code => (lines.length > 0 ? js`{\n${lines}\n}` : js`{}`);
