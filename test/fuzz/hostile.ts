/** Names that mean something to JavaScript, to the reflection tree or to code that is being printed. */
export const HOSTILE_NAMES = [
  ...Object.getOwnPropertyNames(Object.prototype),
  ...["prototype", "toJSON", "length", "name", "nested", "fields", "parent", "then", "0", "", " ", "a.b", "class"],
  ...["Object", "Array", "Error", "Function", "$type", "*/", "\u2028", "\\", "a'b", 'a"b', "a`b"],
  '"]; globalThis.injected = true; //',
  "x(){}; globalThis.injected = true; function y",
];

/** JSON for which JavaScript has neither a number nor a string. */
export const NO_PRIMITIVE = JSON.parse('{ "toString": 1, "valueOf": 1 }');
