// Parses all of google-proto-files with tagwire and with protobuf.js, in each mode, and compares the results.
// It needs an earlier `npm run build`.
import { readFileSync } from "node:fs";
import protobufjs from "protobufjs";
import tagwire from "tagwire";
import { googleSchemas, PARSE_OPTIONS, parsed } from "../test/load/compare.mjs";

const files = googleSchemas();
let differences = 0;
for (const file of files) {
  const source = readFileSync(file, "utf8");
  for (const options of PARSE_OPTIONS) {
    if (parsed(tagwire, source, options) === parsed(protobufjs, source, options)) continue;
    differences++;
    console.log(`${file} differs with ${JSON.stringify(options)}`);
  }
}
console.log(`${files.length} files in ${PARSE_OPTIONS.length} modes: ${differences} differences`);
process.exitCode = differences ? 1 : 0;
