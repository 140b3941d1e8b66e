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
  if (!IDENTIFIER.test(name)) throw new TypeError(`not an identifier: ${JSON.stringify(name)}`);
  return new Code(name);
}

/** `object.name`, or `object["name"]` where the name needs quoting. */
export function member(object: Code, name: string): Code {
  return IDENTIFIER.test(name) ? js`${object}.${new Code(name)}` : js`${object}[${name}]`;
}
