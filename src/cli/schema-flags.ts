import { delimiter } from "node:path";
import { type Command, Option } from "commander";

export interface IncludeFlags {
  /** In the order given; missing when there is no `-I`. */
  proto_path?: string[];
  descriptor_set_in?: string[];
}

export interface SchemaFlags extends IncludeFlags {
  proto?: string[];
  lenient?: boolean;
}

export interface TypeFlags extends SchemaFlags {
  type?: string;
}

export const append = (value: string, earlier: string[] = []): string[] => [...earlier, value];

/** As in protoc, one flag may hold several paths, separated as in `PATH`. */
const appendPaths = (value: string, earlier: string[] = []): string[] => [
  ...earlier,
  ...value.split(delimiter).filter(Boolean),
];

/** `-I` and `--descriptor_set_in`, in protoc's spellings. */
export function addIncludeFlags(command: Command): Command {
  return command
    .option(
      "-I, --proto_path <dir>",
      "search this folder for schemas and imports; repeatable (default: .)",
      appendPaths,
    )
    .option("--descriptor_set_in <file>", "take schemas from a descriptor set; repeatable", appendPaths);
}

/** The flags of `loadSchema`. */
export function addSchemaFlags(command: Command): Command {
  return addIncludeFlags(command)
    .option("-p, --proto <file>", "the schema: a .proto file or a descriptor set; repeatable", append)
    .addOption(
      new Option("--lenient", "accept schemas that protobuf.js accepts and protoc does not").conflicts(
        "descriptor_set_in",
      ),
    );
}

/** The flags of `loadType`. */
export function addTypeFlags(command: Command): Command {
  return addSchemaFlags(command).option("-t, --type <name>", "the message type, such as shop.v1.Order");
}
