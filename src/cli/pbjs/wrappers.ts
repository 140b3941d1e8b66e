import { type Code, docComment, join, js, layOut } from "../../codec/code.js";
import type { Flags } from "./flags.js";
import { packageName } from "./installation.js";
import { readText } from "./load.js";

/** Code that expects `$protobuf` and defines `$root`. */
export interface ModuleBody {
  code: Code;
  build: "light" | "minimal";
  /** Modules that add to the same root. */
  imports: string[];
  /** What an ES module exports besides the root. */
  exports: Code[];
}

export const isEsm = ({ wrap }: Flags): boolean => wrap === "esm" || wrap === "es6";

/** The keywords that declare a constant and a variable. */
export const keywordsOf = (flags: Flags): { constant: Code; variable: Code } =>
  flags.es6 || isEsm(flags) ? { constant: js`const`, variable: js`let` } : { constant: js`var`, variable: js`var` };

export const dependencyOf = (flags: Flags, build: ModuleBody["build"]): string =>
  flags.dependency ?? `${packageName()}/${build}${isEsm(flags) ? ".js" : ""}`;

/** What `pbts` turns into the declaration of a reflected module's default export. */
export const REFLECTED_ROOT = docComment("The reflected root.\n@type {$protobuf.Root}");

const factory = (code: Code): Code => js`function($protobuf) {
  "use strict";

  ${code}

  return $root;
}`;

// An AMD name with an extension would be taken for a URL.
const amdNames = (dependency: string, imports: string[]): Code =>
  join([dependency, ...imports.map((path) => path.replace(/\.js$/, ""))].map((name) => js`${name}`));

function esm({ code, build, imports, exports }: ModuleBody, dependency: string): Code {
  return js`${[js`import $protobuf from ${dependency};`, ...imports.map((path) => js`import ${path};`)]}

    ${code}

    export {
      ${[...exports.map((name) => js`${name},`), build === "light" ? REFLECTED_ROOT : undefined, js`$root as default`]}
    };`;
}

const WRAPPERS = new Map<string, (body: ModuleBody, dependency: string) => Code>(
  Object.entries({
    esm,
    es6: esm,
    commonjs: ({ code, imports }: ModuleBody, dependency: string) => js`"use strict";

      ${[js`var $protobuf = require(${dependency});`, ...imports.map((path) => js`require(${path});`)]}

      ${code}

      module.exports = $root;`,
    amd: ({ code, imports }: ModuleBody, dependency: string) =>
      js`define([${amdNames(dependency, imports)}], ${factory(code)});`,
    closure: ({ code }: ModuleBody) => js`(${factory(code)})(protobuf);`,
    default: ({ code, imports }: ModuleBody, dependency: string) => js`(function(factory) {
        if (typeof define === "function" && define.amd) define([${amdNames(dependency, imports)}], factory);
        else if (typeof require === "function" && typeof module === "object" && module && module.exports) {
          module.exports = factory(${join([dependency, ...imports].map((path) => js`require(${path})`))});
        }
      })(${factory(code)});`,
  }),
);

export const isBuiltInWrapper = (name: string): boolean => WRAPPERS.has(name);

export function print(code: Code, flags: Flags): string {
  const text = layOut(code);
  return flags.beautify ? text : text.replace(/^ +/gm, "");
}

export function wrap(body: ModuleBody, flags: Flags): string {
  const dependency = dependencyOf(flags, body.build);
  const wrapper = WRAPPERS.get(flags.wrap);
  const text = wrapper ? print(wrapper(body, dependency), flags) : fillTemplate(body.code, dependency, flags);
  return flags.lint ? `/*${flags.lint.replaceAll("*/", "*\\/")}*/\n${text}` : text;
}

/** A custom wrapper is text with `$DEPENDENCY` and `$OUTPUT;` in it. */
function fillTemplate(code: Code, dependency: string, flags: Flags): string {
  return readText(flags.wrap).replace(/\$DEPENDENCY|(?<! )( *)\$OUTPUT;/g, (_, indent?: string) =>
    indent === undefined
      ? js`${dependency}`.text
      : print(code, flags)
          .trimEnd()
          .replace(/^(?=.)/gm, indent),
  );
}
