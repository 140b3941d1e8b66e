import type { FileDescriptor } from "./model.js";

/** Values of descriptor.proto's `Edition`. They are in order of time. */
export const EDITIONS = { proto2: 998, proto3: 999, 2023: 1000, 2024: 1001, 2026: 1002, UNSTABLE: 9999 } as const;

export type EditionName = keyof typeof EDITIONS;

export function editionOf(file: FileDescriptor): number {
  return file.syntax === "editions" ? (file.edition ?? 0) : EDITIONS[file.syntax === "proto3" ? "proto3" : "proto2"];
}

/** Such as `proto3` or `2023`; undefined for an edition that we do not know. */
export function editionName(edition: number): string | undefined {
  return Object.entries(EDITIONS).find(([, number]) => number === edition)?.[0];
}

/** The syntax or edition whose feature defaults a file has. */
export function defaultsEditionOf(file: FileDescriptor): string {
  return editionName(Math.min(editionOf(file), EDITIONS[2026])) ?? "2023";
}
