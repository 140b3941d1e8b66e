import { TagwireError } from "../errors.js";

/** Source text that is safe to run. Only this module makes it, so schema text cannot become code by accident. */
class Code {
  constructor(readonly text: string) {}
}

export type { Code };

/** In a template, values become literals, a list of fragments becomes lines, and `undefined` becomes nothing. */
export type CodePart = Code | string | number | bigint | boolean | null | undefined | readonly (Code | undefined)[];

const IDENTIFIER = /^[A-Za-z_$][\w$]*$/;

function print(part: CodePart): string {
  if (part instanceof Code) return part.text;
  if (part === undefined) return "";
  if (Array.isArray(part)) return join(part, js`\n`).text;
  // `<` and the Unicode line ends are escaped so that the text is also safe inside a page's script element.
  if (typeof part === "string") return JSON.stringify(part).replace(/[<\u2028\u2029]/g, escapeUnit);
  if (typeof part === "bigint") return `${part}n`;
  if (typeof part === "number") return Object.is(part, -0) ? "-0" : `${part}`;
  return part === null ? "null" : `${!!part}`;
}

function escapeUnit(unit: string): string {
  return `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`;
}

/** Builds source text. A string placed in the template comes out quoted. */
export function js(template: TemplateStringsArray, ...parts: CodePart[]): Code {
  let text = template[0];
  for (let i = 0; i < parts.length; i++) text += print(parts[i]) + template[i + 1];
  return new Code(text);
}

export function join(parts: readonly (Code | undefined)[], separator: Code = js`, `): Code {
  return new Code(parts.flatMap((part) => (part?.text ? part.text : [])).join(separator.text));
}

/** A bare name. Throws unless it is spelled like an identifier; avoiding reserved words is the caller's job. */
export function identifier(name: string): Code {
  if (!IDENTIFIER.test(name)) throw new TagwireError("invalid-name", `not an identifier: ${JSON.stringify(name)}`);
  return new Code(name);
}

/** `object.name`, or `object["name"]` where the name needs quoting. */
export function member(object: Code, name: string): Code {
  return IDENTIFIER.test(name) ? js`${object}.${new Code(name)}` : js`${object}[${name}]`;
}

/** The key of an object literal or of a type's member. */
export function propertyKey(name: string): Code {
  if (name === "__proto__") return js`[${name}]`;
  return IDENTIFIER.test(name) ? new Code(name) : js`${name}`;
}

/** A doc comment that shows `text`, or `undefined` if it is blank. The text can neither end it nor direct a compiler. */
export function docComment(text: string): Code | undefined {
  const lines = text
    .trim()
    .replace(/(?<=\*)\/|(?<=<)(?=\/script|!--)|@(?=ts-|jsx)/gi, "\\$&")
    .split(/\r\n|[\r\n\u2028\u2029]/)
    .map((line) => ` ${line.replace(/[^\P{Cc}\t]/gu, " ")}`.trimEnd());
  if (lines.length > 1) return new Code(`/**\n *${lines.join("\n *")}\n */`);
  return lines[0] ? new Code(`/**${lines[0]} */`) : undefined;
}

/** The text of `code`, with each line indented by the brackets that earlier lines end with. */
export function layOut(code: Code): string {
  let depth = 0;
  const lines = code.text.split("\n").map((untrimmed) => {
    const line = untrimmed.trim();
    if (line === "") return line;
    if (line[0] === "*") return `${"  ".repeat(depth)} ${line}`;
    if (")]}".includes(line[0])) depth--;
    const indented = "  ".repeat(depth) + line;
    if ("([{".includes(line[line.length - 1])) depth++;
    return indented;
  });
  return `${lines.join("\n")}\n`;
}
