import { type Code, join, js, member, propertyKey } from "../../codec/code.js";
import { block } from "../block.js";
import type { Declaration, MessageOutline } from "../outline.js";
import { type JspbFile, membersOf, RUNTIME, valuesOf } from "./file.js";
import { extensionRow, type Row, rowsOf } from "./rows.js";

/** The `_pb.js` file: tables from which the runtime makes the classes. It is ES5, which every bundler parses. */
export function printScript(output: JspbFile): string {
  return new ScriptPrinter(output).print();
}

class ScriptPrinter {
  private readonly own: Code;
  private readonly registrations: Code[] = [];

  constructor(private readonly output: JspbFile) {
    this.own = output.strict ? js`$package` : js`exports`;
  }

  print(): string {
    const { output, own } = this;
    const { file, strict } = output;
    // Loading an import also registers its extensions, and adds its names to the package's exports.
    for (const name of file.imports) output.aliasOf(name);
    const definitions = membersOf(file.name, output.declarations).map(([name, declaration]) => {
      return js`${member(own, name)} = ${this.definition(declaration, member(own, name))};`;
    });
    const imports = [...output.aliases].map(([specifier, alias]) => js`var ${alias} = require(${specifier});`);
    const namespace = strict ? js`var ${own} = $.$namespace(exports, ${file.package});` : undefined;
    const publication = strict ? undefined : js`$.$publish(exports, ${file.package});`;
    const head = js`${[js`"use strict";`, js`var $ = require(${RUNTIME});`, ...imports, namespace]}`;
    return output.print([head, ...definitions, js`${[...this.registrations, publication]}`]);
  }

  private definition(declaration: Declaration, path: Code): Code | undefined {
    switch (declaration.kind) {
      case "message":
        return this.message(declaration, path);
      case "enum":
        return block(valuesOf(declaration).map(({ name, number }) => js`${propertyKey(name)}: ${number},`));
      case "extension":
        this.registrations.push(js`$.$extend(${this.output.pathTo(declaration.plan.extendee, this.own)}, ${path});`);
        return js`$.$extension(${this.row(extensionRow(declaration))})`;
      case "service":
        return undefined;
    }
  }

  private message(message: MessageOutline, path: Code): Code {
    const { fullName, plan } = message;
    const rows = rowsOf(message).map((row) => js`${this.row(row)},`);
    const nested = membersOf(fullName, message.nested).map(([name, declaration]) => {
      return js`${propertyKey(name)}: ${this.definition(declaration, member(path, name))},`;
    });
    return js`$.$message(${join([
      js`${fullName}`,
      rows.length > 0 ? js`[\n${rows}\n]` : js`[]`,
      nested.length > 0 || plan.messageSet ? block(nested) : undefined,
      plan.messageSet ? js`true` : undefined,
    ])})`;
  }

  private row({ enumName: _, doc: __, ...row }: Row): Code {
    const cells = Object.entries(row).map(([key, value]) => {
      if (typeof value !== "object") return value === undefined ? undefined : js`${propertyKey(key)}: ${value}`;
      return js`type: function () { return ${this.output.pathTo(value.fullName, this.own)}; }`;
    });
    return js`{ ${join(cells)} }`;
  }
}
