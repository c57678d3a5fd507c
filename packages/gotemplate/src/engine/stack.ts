// V8 aborts the whole process if the stack runs out while it compiles a regular expression. Recursion is
// therefore stopped while some stack is left, and this file uses no regular expressions.

/**
 * The stack is checked only from this depth of calls. An overflow before it comes from deeply nested data,
 * not from recursive templates.
 */
export const DEEP_RECURSION = 32;

/** Passing these as arguments takes 64 KiB of stack, so a call that succeeds shows that this much is free. */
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
