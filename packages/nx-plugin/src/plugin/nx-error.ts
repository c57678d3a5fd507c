/** Nx prints the stack of a plugin's error, which would bury the message. */
export function errorForNx(text: string): Error {
  return Object.assign(new Error(text), { stack: text });
}
