import { TagwireError } from "../errors.js";

export interface OriginOptions {
  /**
   * The other origins whose pages may call, such as `["https://app.example.com"]`, or a test for them. None by default.
   * Their calls may carry cookies.
   */
  allowedOrigins?: readonly string[] | ((origin: string) => boolean);
}

/** Says whether a request to `host` may go on. Only browsers send an origin, and only their users need guarding. */
export type OriginCheck = (origin: string | undefined, host: string | undefined) => boolean;

export function originCheck({ allowedOrigins = [] }: OriginOptions): OriginCheck {
  const isAllowed = typeof allowedOrigins === "function" ? allowedOrigins : listCheck(allowedOrigins);
  return (origin, host) => {
    // The scheme is left out, because a proxy in front may have ended TLS.
    if (origin === undefined || origin.replace(/^https?:\/\//, "") === host?.toLowerCase()) return true;
    try {
      return isAllowed(origin) === true;
    } catch {
      // A test that parses the origin throws for "null", which any sandboxed page can send.
      return false;
    }
  };
}

export const isOrigin = (text: string): boolean => /^[a-z][a-z\d+.-]*:\/\/[^/*\s]+$/.test(text);

function listCheck(origins: readonly string[]): (origin: string) => boolean {
  if (!Array.isArray(origins) || !origins.every(isOrigin)) {
    const expected = 'a function, or a list of origins such as "https://app.example.com", with no path or wildcard';
    throw new TagwireError("invalid-option", `allowedOrigins must be ${expected}`);
  }
  return (origin) => origins.includes(origin);
}
