import { type Command, Option } from "commander";
import { newCommand } from "./command.js";

/** A custom target receives these too. */
export interface Flags {
  target: string;
  path: string[];
  filter?: string;
  out?: string;
  dts?: boolean;
  sparse?: boolean;
  bundle: boolean;
  wrap: string;
  dependency?: string;
  root: string;
  lint: string;
  es6?: boolean;
  keepCase?: boolean;
  altComment?: boolean;
  create: boolean;
  encode: boolean;
  decode: boolean;
  verify: boolean;
  convert: boolean;
  delimited: boolean;
  typeurl: boolean;
  beautify: boolean;
  comments: boolean;
  service: boolean;
  forceLong?: boolean;
  forceNumber?: boolean;
  forceEnumString?: boolean;
  forceMessage?: boolean;
  nullDefaults?: boolean;
  nullSemantics?: boolean;
}

export function pbjsCommand(): Command {
  return newCommand(
    "pbjs",
    "Turns .proto files and JSON descriptors into static code, JSON or .proto text.",
    "pbjs -t static-module -w esm -o messages.js --dts pet.proto",
  )
    .option(
      "-t, --target <name>",
      "json, json-module, static, static-module, proto2, proto3, or a module's path",
      "json",
    )
    .option("-p, --path <dir>", "also look for imports here; repeatable", (dir, dirs: string[]) => [...dirs, dir], [])
    .option("-o, --out <file>", "write here, not to standard output")
    .option("-d, --dts", "write declarations beside a module")
    .option("--no-bundle", "write one file for each .proto file, into the folder that --out names")
    .option("--sparse", "of the imported files, keep only what the named files need")
    .option("--filter <file>", 'keep only what {"messageNames": ["pkg.Pet"]} in this file needs')
    .option("--keep-case", "keep field names as they are written, not in camel case")
    .option("--alt-comment", "take every comment as documentation, not only /** and ///")
    .optionsGroup("Modules:")
    .option("-w, --wrap <name>", "default (AMD and CommonJS), commonjs, amd, esm, closure, or a file's path", "default")
    .option("--dependency <id>", "the module to import the library from")
    .option("-r, --root <name>", "the entry of protobuf.roots to add to", "default")
    .option("-l, --lint <text>", "the comment on the first line", "eslint-disable")
    .option("--es6", "declare variables with const and let")
    .optionsGroup("Static code:")
    .option("--no-create", "leave out create")
    .option("--no-encode", "leave out encode and encodeDelimited")
    .option("--no-decode", "leave out decode and decodeDelimited")
    .option("--no-verify", "leave out verify")
    .option("--no-convert", "leave out fromObject, toObject and toJSON")
    .option("--no-delimited", "leave out encodeDelimited and decodeDelimited")
    .option("--no-typeurl", "leave out getTypeUrl")
    .option("--no-service", "leave out services")
    .option("--no-comments", "leave out doc comments, which pbts needs")
    .option("--no-beautify", "do not indent")
    .option("--force-long", "declare 64-bit fields as Long")
    .option("--force-number", "declare 64-bit fields as number")
    .option("--force-enum-string", "declare enum properties as names too")
    .option("--force-message", "declare message fields as instances, not plain objects")
    .option("--null-defaults", "an unset optional field reads as null")
    .option("--null-semantics", "an unset field reads as null exactly if it has presence")
    .addOption(new Option("--strict-long").implies({ forceLong: true }).hideHelp())
    .addOption(new Option("--strict-message").implies({ forceMessage: true }).hideHelp());
}
