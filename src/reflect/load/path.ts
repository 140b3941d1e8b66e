const URL_SCHEME = /^[a-z][a-z\d+.-]+:\/\//i;

/** What `..` cannot climb out of: a network share's `\\`, a drive, or `/`. */
const ANCHOR = /^(?:\\\\(?=\w)|\w+:[\\/]*|[\\/]+)/;

function isAbsolute(path: string): boolean {
  return /^(?:\/|\w+:|\\\\\w)/.test(path);
}

/** `path` as a URL, or undefined if it is none or the platform has no `URL`. */
function asUrl(path: string, base?: string): string | undefined {
  try {
    return URL_SCHEME.test(base ?? path) ? new URL(path, base).href : undefined;
  } catch {
    return undefined;
  }
}

function normalize(path: string): string {
  const url = asUrl(path);
  if (url) return url;
  const anchor = ANCHOR.exec(path)?.[0] ?? "";
  const parts: string[] = [];
  for (const part of path.slice(anchor.length).split(/[\\/]+/)) {
    if (part === ".") continue;
    if (part !== "..") parts.push(part);
    else if (parts.length && parts[parts.length - 1] !== "..") parts.pop();
    else if (!anchor) parts.push(part);
  }
  const keepsAnchor = !anchor || anchor === "\\\\" || URL_SCHEME.test(anchor);
  return (keepsAnchor ? anchor : anchor.replace(/[\\/]*$/, "/")) + parts.join("/");
}

function resolve(originPath: string, includePath: string, alreadyNormalized?: boolean): string {
  const url = asUrl(includePath) ?? asUrl(includePath, originPath);
  if (url) return url;
  const target = alreadyNormalized ? includePath : normalize(includePath);
  if (isAbsolute(target)) return target;
  const origin = alreadyNormalized ? originPath : normalize(originPath);
  const folder = origin.slice(0, origin.lastIndexOf("/") + 1);
  return folder ? normalize(folder + target) : target;
}

/** Paths and URLs, without Node's `path`. Either kind of slash separates; results use `/`. */
export const path = {
  isAbsolute,
  /** Resolves `.` and `..`. */
  normalize,
  /** The path of `includePath` when it is imported by the file at `originPath`. */
  resolve,
};
