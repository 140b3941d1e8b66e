import type { Declaration } from "./bundle.js";
import type { Message } from "./message.js";
import type { Origin } from "./origin.js";

/** What types and their instances both answer. */
export interface Kinded {
  isMessage(): boolean;
  isEnum(): boolean;
  isService(): boolean;
}

/** What every registered type has. */
export interface TypeFacts extends Kinded {
  /** Without a leading dot. */
  readonly fullName: string;
  /** The short name. */
  readonly clazz: string;
  /** The package, or the outer type's full name. */
  readonly parent: string;
  readonly descriptor: Message;
  readonly fileDescriptor: Message;
}

/** Defines members that enumeration skips. They may be replaced, as methods can. */
export function defineHidden(target: object, members: object): void {
  for (const [key, member] of Object.entries(Object.getOwnPropertyDescriptors(members))) {
    Object.defineProperty(target, key, { ...member, enumerable: false });
  }
}

export function defineKind(target: object, kind: Declaration["kind"]): void {
  defineHidden(target, {
    isMessage: () => kind === "message",
    isEnum: () => kind === "enum",
    isService: () => kind === "service",
  });
}

/** Descriptors are made on first use, when the options that they hold have been registered too. */
export function defineFacts(target: object, declaration: Declaration, origin: Origin, describe: () => Message): void {
  defineKind(target, declaration.kind);
  Object.assign(target, { fullName: declaration.fullName, clazz: declaration.name, parent: declaration.parent });
  defineHidden(target, {
    get descriptor() {
      return describe();
    },
    get fileDescriptor() {
      return origin.describe("FileDescriptorProto", origin.file.json);
    },
  });
}
