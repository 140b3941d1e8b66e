// Installs pbjs 6 and 7, which cannot share a project with version 8, and runs the code that they write on tagwire.
import { execFileSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";

// Version 6 would install these by itself on first use.
const TOOLS_OF_6 = "semver@7 chalk@4 glob@7 jsdoc@3 minimist@1 tmp@0.2 uglify-js@3 espree@7 escodegen@1 estraverse@5";
const VERSIONS = {
  "protobufjs/bin/pbjs": ["protobufjs@6.11", ...TOOLS_OF_6.split(" ")],
  "protobufjs-cli/bin/pbjs": ["protobufjs@7.6", "protobufjs-cli@1"],
};

const folders = [];
try {
  const commands = Object.entries(VERSIONS).map(([command, packages]) => {
    const cwd = mkdtempSync(join(tmpdir(), "tagwire-pbjs-"));
    folders.push(cwd);
    writeFileSync(join(cwd, "package.json"), "{}");
    execFileSync("npm", ["install", "--ignore-scripts", "--no-audit", "--no-fund", ...packages], { cwd });
    return join(cwd, "node_modules", command);
  });
  const env = { ...process.env, OTHER_PBJS: commands.join() };
  execFileSync("npx", ["vitest", "run", "test/pbjs/their-output"], { env, stdio: "inherit" });
} finally {
  for (const folder of folders) rmSync(folder, { recursive: true });
}
