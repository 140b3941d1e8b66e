import picocolors from "picocolors";

export type Colors = ReturnType<typeof picocolors.createColors>;

/** Colours that do nothing unless `stream` is a terminal that wants them. */
export function colorsFor(stream: NodeJS.WriteStream): Colors {
  return picocolors.createColors(stream.isTTY === true && !process.env.NO_COLOR && process.env.TERM !== "dumb");
}

/** Escapes control characters but line feeds and tabs, so that text from an input cannot steer the terminal. */
export function printable(text: string): string {
  return text.replace(/[^\P{Cc}\n\t]/gu, (control) => `\\x${control.charCodeAt(0).toString(16).padStart(2, "0")}`);
}

/** Such as `1 byte` or `2,048 bytes`. */
export const count = (amount: number, unit: string): string =>
  `${amount.toLocaleString("en-US")} ${unit}${amount === 1 ? "" : "s"}`;
