/**
 * Lets ES5 code, such as pbjs's services, extend a class by `Base.call(this, ...)`. The class may only set plain
 * properties in its constructor.
 */
export function callable<Class extends new (...args: never[]) => object>(name: string, Base: Class): Class {
  function Callable(this: object, ...args: never[]): void {
    Object.assign(this, new Base(...args));
  }
  Callable.prototype = Base.prototype;
  Base.prototype.constructor = Object.defineProperty(Callable, "name", { value: name });
  return Callable as unknown as Class;
}
