// Parses all of google-proto-files with tagwire and with protobuf.js, in each mode, and compares the results.
// It needs an earlier `npm run build`.
import { readFileSync } from "node:fs";
import protobufjs from "protobufjs";
import tagwire from "tagwire";
import { googleSchemas, PARSE_OPTIONS, parsed } from "../test/load/compare.mjs";

// protobuf.js drops the first character of a comment such as `/*deprecated*/`, and this file has one.
const isKnown = (file, options) =>
  /protobuf.descriptor\.proto$/.test(file) && !!options.alternateCommentMode && !!options.preferTrailingComment;

const files = googleSchemas();
let differences = 0;
for (const file of files) {
  const source = readFileSync(file, "utf8");
  for (const options of PARSE_OPTIONS) {
    const differs = parsed(tagwire, source, options) !== parsed(protobufjs, source, options);
    if (differs === isKnown(file, options)) continue;
    differences++;
    console.log(`${file} ${differs ? "differs" : "no longer differs"} with ${JSON.stringify(options)}`);
  }
}
console.log(`${files.length} files in ${PARSE_OPTIONS.length} modes: ${differences} unexpected results`);
process.exitCode = differences ? 1 : 0;
