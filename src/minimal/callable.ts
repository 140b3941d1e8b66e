/**
 * A class that also works without `new`, as pbjs's code expects: `Base(...)` constructs, and `Base.call(this, ...)`
 * serves a subclass written in ES5.
 */
export function callable<Class extends new (...args: never[]) => object>(name: string, Base: Class): Class {
  function Callable(this: object, ...args: never[]): object {
    if (new.target) return Reflect.construct(Base, args, new.target === Callable ? Base : new.target);
    return this instanceof Base ? Object.assign(this, new Base(...args)) : new Base(...args);
  }
  Callable.prototype = Base.prototype;
  Base.prototype.constructor = Object.defineProperty(Callable, "name", { value: name });
  return Callable as unknown as Class;
}
