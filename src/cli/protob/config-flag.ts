import type { Command } from "commander";

/** Adds `--config`, whose files and import roots follow the command's own `[files...]` and `-I`. */
export function addConfigFlag(command: Command): Command {
  return command
    .option("--config <file>", "also take the schemas that a protos.json chooses")
    .hook("preAction", async () => {
      const { config, proto_path: ownPaths } = command.opts<{ config?: string; proto_path?: string[] }>();
      if (config === undefined) return;
      const { resolveSources } = await import("./sources.js");
      const { inputs, includePaths } = resolveSources([config]);
      const [files] = command.processedArgs as [string[]];
      // The working folder stays the default for files that are named.
      command.setOptionValue("proto_path", [
        ...(ownPaths ?? []),
        ...includePaths,
        ...(!ownPaths && files.length ? ["."] : []),
      ]);
      command.processedArgs[0] = [...files, ...inputs];
    });
}
