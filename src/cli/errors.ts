import { getSystemErrorMap } from "node:util";
import { TagwireError } from "../errors.js";

/** Flags or arguments that cannot work. */
export const usageError = (message: string): TagwireError => new TagwireError("usage", message);

export function isSystemError(error: unknown): error is NodeJS.ErrnoException {
  return error instanceof Error && "syscall" in error;
}

/** The system's own words, such as "no such file or directory". */
export function describeSystemError(error: NodeJS.ErrnoException): string {
  return getSystemErrorMap().get(error.errno ?? 0)?.[1] ?? error.message;
}

/** Words a failed file operation for the user. Any other error is returned as it is. */
export function fileError(action: "read" | "write", path: string, error: unknown): unknown {
  if (!isSystemError(error)) return error;
  return new TagwireError("io", `cannot ${action} ${path}: ${describeSystemError(error)}`, { cause: error });
}
