import { build } from "esbuild";
import { expect, test } from "vitest";
import { launchBrowser } from "../support/browser.js";
import { repoPath } from "../support/protoc.js";
import { askProtoc } from "./judge.js";

test("the compiler runs in a browser, and writes protoc's bytes there", async (context) => {
  const schema = `syntax = "proto3"; import "google/protobuf/timestamp.proto"; // Pets.
    message Pet { int64 id = 1 [deprecated = true]; google.protobuf.Timestamp born = 2; }`;
  const entryPoints = [repoPath("dist/esm/compiler.js")];
  const { outputFiles } = await build({ entryPoints, bundle: true, write: false, globalName: "compiler" });
  const browser = await launchBrowser(context);
  try {
    const page = await browser.newPage();
    await page.addScriptTag({ content: outputFiles[0].text });
    const result = await page.evaluate((text) => {
      const { compile, compileDescriptorSet, check } = (globalThis as any).compiler;
      const readFile = (path: string) => (path === "a.proto" ? text : undefined);
      return {
        set: [...compileDescriptorSet("a.proto", { readFile, includeSourceInfo: true })],
        pet: [...compile("a.proto", { readFile }).lookupType("Pet").toBinary({ id: 7n })],
        withoutReadFile: check("a.proto")[0].code,
      };
    }, schema);
    const set = [...(askProtoc({ "a.proto": schema }).bytes as Uint8Array)];
    expect(result).toEqual({ set, pet: [8, 7], withoutReadFile: "not-supported" });
  } finally {
    await browser.close();
  }
});
