import { fileURLToPath } from "node:url";
import { build } from "esbuild";

const fromRoot = (path) => new URL(`../${path}`, import.meta.url);

/** Bundles a module of test/ to run outside Vitest, where `tagwire` is the built package. Gives the bundle's URL. */
export async function bundleTests(entry) {
  // As deep as test/support/, whose helpers find the package from their own place.
  const bundle = fromRoot(entry.replace(/^test/, ".cache").replace(/ts$/, "mjs"));
  await build({
    entryPoints: [fileURLToPath(fromRoot(entry))],
    outfile: fileURLToPath(bundle),
    bundle: true,
    packages: "external",
    platform: "node",
    format: "esm",
  });
  return bundle.href;
}
