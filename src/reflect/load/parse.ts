import { Root } from "../root.js";
import { Builder } from "./builder.js";
import { toText } from "./files.js";
import { loadSupport } from "./loader.js";

export interface IParseOptions {
  /** Keeps field names as written rather than in camel case. */
  keepCase?: boolean;
  /** Takes every comment as documentation, not only `///` and `/**` ones. */
  alternateCommentMode?: boolean;
  /** Takes the comment after a declaration even if there is one above it. */
  preferTrailingComment?: boolean;
}

export interface IParserResult {
  package: string | undefined;
  /** As written, public ones included. Undefined if there are none. */
  imports: string[] | undefined;
  weakImports: string[] | undefined;
  root: Root;
}

export interface ParsedFile extends Omit<IParserResult, "root"> {
  /** Throws, with the place in the file, if a type that it names does not exist. */
  resolveReferences(): void;
}

function parseFile(source: string, root: Root, options?: IParseOptions, file?: string): ParsedFile {
  const builder = new Builder(source, options ?? parse.defaults, file);
  builder.build(root);
  return builder;
}

/** Adds one schema's definitions to `root` or a new one. It neither loads imports nor resolves names. */
export function parse(source: string, options?: IParseOptions): IParserResult;
export function parse(source: string, root: Root, options?: IParseOptions): IParserResult;
export function parse(source: string, second?: Root | IParseOptions, third?: IParseOptions): IParserResult {
  const [root, options] = second instanceof Root ? [second, third] : [new Root(), second ?? third];
  const file = parse.filename ?? undefined;
  parse.filename = null;
  const text = toText(ArrayBuffer.isView(source) ? source : source.toString(), file);
  const { package: name, imports, weakImports } = parseFile(text, root, options, file);
  return { package: name, imports, weakImports, root };
}

/** The file name for the next call's errors and `filename`s. */
parse.filename = null as string | null;
/** The options used when none are given, by `load` too. */
parse.defaults = { keepCase: false } as IParseOptions;

loadSupport.parse = parseFile;
