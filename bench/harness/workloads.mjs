import { readFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { buildDefaultWorkloads } from "../workloads/build.mjs";
import { cacheFolder, protoc } from "./tools.mjs";

/**
 * The workloads of `--workloads DIR`, or the built-in ones. DIR holds `workloads.json`, a list of `{ name, proto, type }`,
 * and for each a folder `name` that is the include path and holds `payload.bin`.
 * Each result also has the paths `folder`, `payload` and `descriptorSet`.
 */
export function loadWorkloads({ workloads, only }) {
  const base = workloads ? resolve(process.env.INIT_CWD ?? ".", workloads) : buildDefaultWorkloads();
  return JSON.parse(readFileSync(join(base, "workloads.json"), "utf8"))
    .filter(({ name }) => !only || only.includes(name))
    .map((workload) => {
      const folder = join(base, workload.name);
      const descriptorSet = join(cacheFolder(workload.name), "descriptors.binpb");
      protoc([`-I${folder}`, "--include_imports", `-o${descriptorSet}`, workload.proto]);
      return { ...workload, folder, payload: join(folder, "payload.bin"), descriptorSet };
    });
}
