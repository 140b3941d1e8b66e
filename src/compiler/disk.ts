import { TagwireError } from "../errors.js";
import { checkSizeOnDisk, platform } from "../reflect/load/files.js";
import { path as paths } from "../reflect/load/path.js";

/** System errors that only mean that no such file can exist. */
const ABSENT = ["ENOTDIR", "ENAMETOOLONG", "ERR_INVALID_ARG_VALUE"];

export function readFromDisk(path: string): Uint8Array | undefined {
  const { fs } = platform;
  if (!fs) throw new TagwireError("not-supported", "there is no file system here: pass a readFile function");
  try {
    if (fs.statSync(path, { throwIfNoEntry: false })?.isDirectory() !== false) return undefined;
    checkSizeOnDisk(fs, path);
    return fs.readFileSync(path);
  } catch (error) {
    if (error instanceof TagwireError) throw error;
    const { code = "", message } = error as NodeJS.ErrnoException;
    if (ABSENT.includes(code)) return undefined;
    throw new TagwireError("io", `cannot read ${path}: ${message}`, { cause: error });
  }
}

export function resolveOnDisk(path: string): string {
  return paths.normalize(paths.isAbsolute(path) ? path : `${process.cwd()}/${path}`);
}
