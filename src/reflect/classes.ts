import type { Root } from "./root.js";
import type { Service } from "./service.js";
import type { Type } from "./type.js";

/**
 * The subclasses of `Namespace`. Their base classes and members must build and recognise them but cannot import them
 * without a cycle, so each enters itself here.
 */
export const classes = {} as { Root: typeof Root; Type: typeof Type; Service: typeof Service };
