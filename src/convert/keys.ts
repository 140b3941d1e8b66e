// How protobuf.js spells map keys.

export const BOOL_KEY = /^(?:true|false|0|1)$/;
export const DECIMAL_KEY = /^-?(?:0|[1-9][0-9]*)$/;
// biome-ignore lint/suspicious/noControlCharactersInRegex: a hash is eight arbitrary bytes
export const LONG_KEY = /^(?:[\x00-\xff]{8}|-?(?:0|[1-9][0-9]*))$/;

/** Whether a 64-bit key is an 8-character hash, rather than decimal. */
export function isHashKey(key: string): boolean {
  return key.length === 8 && !DECIMAL_KEY.test(key);
}
