// V8 aborts the whole process if the stack runs out while it compiles a regular expression. So recursion is
// stopped with room to spare, and nothing here uses one.

/** Shallower calls are not checked, and a full stack there is the fault of the data, not of the templates. */
export const DEEP_RECURSION = 32;

/** As arguments, these take 64 KiB of stack. */
const RESERVE: readonly number[] = new Array<number>(8192).fill(0);

export function hasSpareStack(): boolean {
  try {
    Reflect.apply(Function.prototype, undefined, RESERVE);
    return true;
  } catch {
    return false;
  }
}

/** An overflow while parsing a regular expression is a `SyntaxError`, so the message decides. */
export function isStackOverflow(message: string): boolean {
  return message.includes('Maximum call stack size') || message.endsWith(': Stack overflow');
}
