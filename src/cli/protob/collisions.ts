import { readFileSync } from "node:fs";
import { resolve } from "node:path";
import { TagwireError } from "../../errors.js";
import type { Statement } from "../../syntax/ast.js";
import { decodeSource } from "../../syntax/decode-source.js";
import { parseStrict } from "../../syntax/strict.js";

interface Extension {
  /** As written, to be resolved from `scope`. */
  extendee: string;
  scope: string;
  name: string;
  number: number;
  file: string;
}

/** Describes each number of a message that different extensions in `files` claim. The files need not compile. */
export function findCollisions(files: readonly string[]): string[] {
  const messages = new Set<string>();
  const extensions: Extension[] = [];

  function scan(body: readonly Statement[], scope: string, file: string): void {
    for (const node of body) {
      if (node.kind === "message" || node.kind === "group") {
        messages.add(`${scope}.${node.name.text}`);
        scan(node.body, `${scope}.${node.name.text}`, file);
      } else if (node.kind === "extend") {
        for (const field of node.body) {
          if (field.kind === "empty") continue;
          extensions.push({ extendee: node.name.text, scope, name: field.name.text, number: field.number.value, file });
        }
      }
    }
  }

  for (const file of new Map(files.map((path) => [resolve(path), path])).values()) {
    const body = statementsOf(file);
    const pkg = body.find((node) => node.kind === "package")?.name.text;
    scan(body, pkg ? `.${pkg}` : "", file);
  }

  const claims = new Map<string, Map<string, string>>();
  for (const extension of extensions) {
    const slot = `${extendeeOf(extension, messages).slice(1)}, field ${extension.number}`;
    // By full name, since a copy of one file in two repositories is no collision.
    const name = `${extension.scope}.${extension.name}`.slice(1);
    claims.set(slot, (claims.get(slot) ?? new Map()).set(name, `    ${name} in ${extension.file}`));
  }
  return [...claims]
    .filter(([, rivals]) => rivals.size > 1)
    .map(([slot, rivals]) => [`  ${slot}:`, ...rivals.values()].join("\n"));
}

function statementsOf(file: string): Statement[] {
  try {
    return parseStrict(decodeSource(readFileSync(file), file)).file.body;
  } catch (error) {
    // If the file is one that is used, the compiler reports it.
    if (error instanceof TagwireError) return [];
    throw error;
  }
}

/** The innermost message of that name. One that was not scanned, such as a built-in, is taken as written. */
function extendeeOf({ extendee, scope }: Extension, messages: ReadonlySet<string>): string {
  if (extendee.startsWith(".")) return extendee;
  for (let outer = scope; outer; outer = outer.slice(0, outer.lastIndexOf("."))) {
    if (messages.has(`${outer}.${extendee}`)) return `${outer}.${extendee}`;
  }
  return `.${extendee}`;
}
