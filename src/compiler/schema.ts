import { defaultsEditionOf } from "../descriptor/editions.js";
import type { FileDescriptor } from "../descriptor/model.js";
import { flatOptions } from "../descriptor/plain-options.js";
import { type ReflectionOptions, toRoot } from "../descriptor/to-reflection.js";
import type { ReflectionObject } from "../reflect/object.js";
import type { Root } from "../reflect/root.js";
import type { Options } from "../reflect/tables.js";
import { compileFiles, type DriverOptions } from "./driver.js";
import { withSourceInfo } from "./source-info.js";

/** One file's share of a compiled tree. */
export interface SchemaFile {
  /** What it is imported as. */
  name: string;
  /** Where it was read from, unless it is built in or from a descriptor set. */
  path: string | undefined;
  /** Empty if it has none. */
  package: string;
  /** `proto2`, `proto3` or a year. */
  edition: string;
  /** Whether it was asked for, rather than only imported. */
  requested: boolean;
  /** Public and weak ones too, but not those for options. */
  imports: string[];
  publicImports: string[];
  options: Options;
  /** Its top-level messages, enums, services and extensions. */
  definitions: ReflectionObject[];
}

/** A compiled schema, as code generators need it. */
export interface Schema {
  root: Root;
  /** Imports first. */
  files: SchemaFile[];
}

export function compileSchema(inputs: string | readonly string[], options: DriverOptions & ReflectionOptions): Schema {
  const { files } = compileFiles(inputs, options);
  const root = toRoot(files, options, options.comments ? withSourceInfo(files) : files);
  return { root, files: files.map(describeFile) };
}

function describeFile(file: FileDescriptor): SchemaFile {
  const definitions = [...file.messageType, ...file.enumType, ...file.service, ...file.extension];
  return {
    name: file.name,
    path: file.diskPath,
    package: file.package ?? "",
    edition: defaultsEditionOf(file),
    requested: file.requested,
    imports: file.dependency,
    publicImports: file.publicDependency.map((index) => file.dependency[index]),
    options: file.options?.value ? flatOptions(file.options.value) : {},
    definitions: definitions.flatMap(({ reflection }) => reflection ?? []),
  };
}
