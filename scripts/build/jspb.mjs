// The well-known types of `tagwire/jspb`, at the paths that google-protobuf has them.
import { execFileSync } from "node:child_process";
import { readdirSync, readFileSync, rmSync } from "node:fs";
import { specifier, write } from "./shared.mjs";

const NAMES =
  "any api compiler/plugin descriptor duration empty field_mask source_context struct timestamp type wrappers";

export function buildJspb() {
  rmSync("jspb/google", { recursive: true, force: true });
  const files = NAMES.split(" ").map((name) => `google/protobuf/${name}.proto`);
  // From inside dist/, only the built-in schemas are found.
  const args = ["node/bin/tagwire.js", "generate", "--target", "jspb", "--out", "../jspb", ...files];
  execFileSync(process.execPath, args, { cwd: "dist", stdio: "inherit" });
  // The package may be installed under another name.
  for (const name of readdirSync("jspb/google", { recursive: true }).filter((name) => name.includes("_pb."))) {
    const path = `jspb/google/${name.replaceAll("\\", "/")}`;
    const relative = (_, file) => `"${specifier(path, file ? `jspb${file}` : "dist/node/jspb.js")}"`;
    write(path, readFileSync(path, "utf8").replace(/"tagwire\/jspb([^"]*)"/g, relative));
  }
}
