// Races static code: protobufjs-cli's on its own library and on tagwire/minimal, and that of our pbjs. It takes the
// flags of run.mjs, and --pbjs with the path of another version's command.

import { createRequire } from "node:module";
import { join, resolve } from "node:path";
import { runSuite } from "./drop-in/suite.mjs";
import { parseOptions } from "./harness/options.mjs";
import { cacheFolder, repoPath, runScript } from "./harness/tools.mjs";

const options = parseOptions({ pbjs: { type: "string", default: repoPath("node_modules/protobufjs-cli/bin/pbjs") } });
const theirPbjs = resolve(options.pbjs);

function contendersFor({ name, folder, proto }) {
  const [theirs, ours] = [theirPbjs, repoPath("dist/node/bin/pbjs.js")].map((command, i) => {
    const out = join(cacheFolder(name), `static-${i}.cjs`);
    runScript(command, ["-t", "static-module", "-w", "commonjs", "--no-beautify", "-p", folder, "-o", out, proto]);
    return out;
  });
  return {
    "protobuf.js": { code: theirs, library: createRequire(theirPbjs).resolve("protobufjs/minimal") },
    "their-code": { code: theirs, library: "tagwire/minimal" },
    "our-code": { code: ours, library: "tagwire/minimal" },
  };
}

await runSuite(options, ["decode", "encode"], contendersFor, [
  ["their code on tagwire / on protobuf.js", "their-code", ["protobuf.js"]],
  ["our code / theirs on protobuf.js", "our-code", ["protobuf.js"]],
]);
