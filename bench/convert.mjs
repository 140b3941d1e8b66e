// Races verify, fromObject and toObject against protobuf.js. It takes the flags of run.mjs, and --jobs.

import { runSuite } from "./drop-in/suite.mjs";
import { parseOptions } from "./harness/options.mjs";

const options = parseOptions({ jobs: { type: "string", default: "verify,fromObject,fromJSON,toObject,toJSON" } });
const contenders = {
  load: { library: "tagwire" },
  interpreter: { library: "tagwire", evaluate: false },
  "protobuf.js-8": { library: "protobufjs" },
  "protobuf.js-7": { library: "protobufjs7" },
};

await runSuite(options, options.jobs.split(","), () => contenders, [
  ["load / protobuf.js-8", "load", ["protobuf.js-8"]],
  ["load / protobuf.js-7", "load", ["protobuf.js-7"]],
  ["interpreter / protobuf.js-8", "interpreter", ["protobuf.js-8"]],
]);
