// Shared by the tests and by scripts/check-parser.mjs.
import { readdirSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

export const PARSE_OPTIONS = [
  {},
  { preferTrailingComment: true },
  { alternateCommentMode: true },
  { alternateCommentMode: true, preferTrailingComment: true, keepCase: true },
];

export function googleSchemas() {
  const folder = fileURLToPath(new URL("../../node_modules/google-proto-files/google", import.meta.url));
  const names = readdirSync(folder, { recursive: true }).filter((name) => name.endsWith(".proto"));
  return names.sort().map((name) => join(folder, name));
}

function members(object) {
  const { fields = {}, oneofs = {}, methods = {}, nested = {} } = object;
  return [object, ...[fields, oneofs, methods, nested].flatMap((table) => Object.values(table).flatMap(members))];
}

/** All that `library.parse` gives, in order, as text. */
export function parsed(library, source, options) {
  const { root, ...header } = library.parse(source, options);
  const details = members(root).map((each) => [each.fullName, each.parsedOptions, each.comment ?? null, each.filename]);
  const exact = (_, value) => (Object.is(value, -0) ? "-0" : typeof value === "number" ? `#${value}` : value);
  return JSON.stringify([header, root.toJSON({ keepComments: true }), details], exact, 1);
}
