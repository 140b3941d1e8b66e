import type { SchemaFile } from "../compiler/schema.js";
import type { ReflectionObject } from "../reflect/object.js";
import { Type } from "../reflect/type.js";
import { type DeclarationNames, nameDeclarations } from "./names.js";
import { type Declaration, fullNameOf, outline } from "./outline.js";

export interface FileOutline {
  declarations: Declaration[];
  /** By full name. */
  names: Map<string, DeclarationNames>;
}

/** Finds the file that declares a type, and outlines each file when it is first asked for. */
export class SchemaIndex {
  private readonly files = new Map<string, SchemaFile>();
  private readonly outlines = new Map<SchemaFile, FileOutline>();

  constructor(files: readonly SchemaFile[]) {
    for (const file of files) this.add(file, file.definitions);
  }

  fileOf(fullName: string): SchemaFile {
    return this.files.get(fullName) as SchemaFile;
  }

  outlineOf(file: SchemaFile): FileOutline {
    let known = this.outlines.get(file);
    if (!known) {
      const declarations = outline(file.definitions);
      this.outlines.set(file, (known = { declarations, names: nameDeclarations(declarations) }));
    }
    return known;
  }

  private add(file: SchemaFile, definitions: readonly ReflectionObject[]): void {
    for (const definition of definitions) {
      this.files.set(fullNameOf(definition), file);
      if (definition instanceof Type) this.add(file, definition.nestedArray);
    }
  }
}
