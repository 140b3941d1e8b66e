// Writes everything that the package ships. See "Builds" in docs/architecture.md.
import { rmSync } from "node:fs";
import { buildBrowser } from "./build/browser.mjs";
import { buildDeclarations } from "./build/declarations.mjs";
import { buildEsm } from "./build/esm.mjs";
import { buildGoogle } from "./build/google.mjs";
import { buildJspb } from "./build/jspb.mjs";
import { buildNode } from "./build/node.mjs";
import { writeSourcePaths } from "./build/source-paths.mjs";
import { writeStubs } from "./build/stubs.mjs";

rmSync("dist", { recursive: true, force: true });
writeSourcePaths();
const exportsByEntry = await buildNode();
await Promise.all([buildDeclarations(exportsByEntry), buildEsm(), buildBrowser()]);
buildGoogle();
buildJspb();
writeStubs();
