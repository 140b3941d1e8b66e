export const fromHex = (text: string) => Buffer.from(text.replace(/\s/g, ""), "hex");
export const toHex = (bytes: Uint8Array) => Array.from(bytes, (byte) => byte.toString(16).padStart(2, "0")).join(" ");
