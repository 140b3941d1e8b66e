import { TagwireError } from "../../../errors.js";
import { STRING } from "./comments.js";

const TOKENS = new RegExp(`${STRING}|\\.\\.\\.|\\.<|=>|\\.?[\\w$]+(?:\\.[\\w$]+)*|\\s+|.`, "gs");
const CLOSERS = new Map([
  ["(", ")"],
  ["[", "]"],
  ["{", "}"],
  ["<", ">"],
  [".<", ">"],
]);
const MOST_LEVELS = 100;

/** Spells a name so that it means the same at the place of use. */
export type Qualify = (name: string) => string;

/** A JSDoc type in TypeScript's syntax. What is already in that syntax stays as it is. */
export function translateType(type: string, qualify: Qualify): string {
  const tokens = (type.replace(/=$/, "") || "*").match(TOKENS) as string[];
  let at = 0;

  /** The comma-separated items up to `closer`. */
  function items(closer: string | undefined, depth: number): string[] {
    if (depth > MOST_LEVELS) throw new TagwireError("too-deep", `a type nests more than ${MOST_LEVELS} levels deep`);
    const list = [""];
    let suffix = "";
    while (at < tokens.length && tokens[at] !== closer) {
      const token = tokens[at++];
      if (token === ",") {
        list[list.length - 1] += suffix;
        suffix = "";
        list.push("");
      } else if (token === "?" && /^[\w$]/.test(tokens[at] ?? "")) suffix = "|null";
      else if (token !== "!") list[list.length - 1] += term(token, depth);
    }
    at++;
    list[list.length - 1] += suffix;
    return list;
  }

  function term(token: string, depth: number): string {
    const closer = CLOSERS.get(token);
    if (closer) return token.slice(-1) + items(closer, depth + 1).join(",") + closer;
    if (token === "*") return "any";
    if (!/^[A-Za-z_$]/.test(token)) return token;
    const next = tokens[at];
    if (next === ":" || (next === "?" && tokens[at + 1] === ":")) return token;
    const hasArguments = next === ".<" || next === "<";
    if (hasArguments && (token === "Array" || token === "Object")) {
      at++;
      const [first, second = "any"] = items(">", depth + 1).map((item) => item.trim());
      return token === "Array" ? arrayOf(first) : `{ [k: ${first}]: ${second} }`;
    }
    return token === "function" ? functionType(depth) : qualify(token);
  }

  function functionType(depth: number): string {
    if (tokens[at] !== "(") return "Function";
    at++;
    const parameters = items(")", depth + 1).filter((item) => item.trim());
    const named = parameters.map((item, i) => parameter(`arg${i}`, item.trim(), item.endsWith("=")));
    if (tokens[at] !== ":") return `((${named.join(", ")}) => void)`;
    do at++;
    while (tokens[at]?.trim() === "");
    return `((${named.join(", ")}) => ${term(tokens[at++] ?? "*", depth + 1)})`;
  }

  return items(undefined, 0).join(",");
}

const arrayOf = (type: string): string => (/[|& ]/.test(type) ? `(${type})[]` : `${type}[]`);

/** A parameter's declaration, from its translated type. */
export function parameter(name: string, type: string, optional: boolean): string {
  if (type.startsWith("...")) return `...${name}: ${arrayOf(type.slice(3))}`;
  return `${name}${optional ? "?" : ""}: ${type.replace(/=(?=$|\|null$)/, "")}`;
}
