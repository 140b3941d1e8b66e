import { TagwireError } from "../../errors.js";
import { engineFiles, fetch, platform, readNow } from "../../reflect/load/files.js";
import { path as paths } from "../../reflect/load/path.js";
import { settings } from "../../wire/settings.js";

export type Contents = string | Uint8Array;

export interface UtilModule {
  /** Whether files are read from the disk rather than over HTTP. */
  IS_NODE: boolean;
  XHR(): XMLHttpRequest;
  /**
   * A file's contents, or null if there is no such file: from the `readFile` hook, `jsb.fileUtils`, the disk or HTTP.
   * Every loader calls it, also for imports, so it can be replaced.
   */
  fetch(path: string, callback?: (text: string | null) => void): Contents | null | undefined;
  toCamelCase(name: string): string;
}

export const Util: UtilModule = {
  IS_NODE: platform.fs !== null,

  XHR() {
    if (typeof XMLHttpRequest !== "undefined") return new XMLHttpRequest();
    throw new TagwireError("not-supported", "XMLHttpRequest is not supported; see configure({ readFile })");
  },

  fetch(path, callback) {
    const isSupplied = settings.readFile || engineFiles();
    const file = isSupplied ? paths.normalize(path) : path;
    if (typeof callback !== "function") return isSupplied || Util.IS_NODE ? readOrNull(file) : download(file);
    fetch(file, { xhr: !Util.IS_NODE }, (error, text) => callback(error ? null : (text as string)));
    return undefined;
  },

  toCamelCase: (name) => name.replace(/_([a-zA-Z])/g, (_, letter: string) => letter.toUpperCase()),
};

function readOrNull(file: string): Contents | null {
  try {
    return readNow(file);
  } catch (error) {
    const isMissing = error instanceof TagwireError ? error.code === "file-not-found" : "syscall" in Object(error);
    if (isMissing) return null;
    throw error;
  }
}

function download(url: string): string | null {
  const request = Util.XHR();
  request.open("GET", url, false);
  request.send(null);
  // A file: URL succeeds with status 0.
  return request.status === 200 || (request.status === 0 && request.responseText) ? request.responseText : null;
}
