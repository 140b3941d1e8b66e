import { pathToFileURL } from "node:url";
import { build } from "esbuild";
import { repoPath } from "./repo-path.mjs";

/** Bundles a module of test/ to run outside Vitest, where `tagwire` is the built package. Gives the bundle's URL. */
export async function bundleTests(entry) {
  // As deep as test/support/, whose helpers find the package from their own place.
  const bundle = repoPath(entry.replace(/^test/, ".cache").replace(/ts$/, "mjs"));
  await build({
    entryPoints: [repoPath(entry)],
    outfile: bundle,
    bundle: true,
    packages: "external",
    platform: "node",
    format: "esm",
  });
  return pathToFileURL(bundle).href;
}
