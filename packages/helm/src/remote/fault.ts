import { HelmError } from '../error';

export function fault(code: string, message: string, ...notes: string[]): HelmError {
  return new HelmError({ code, message, notes });
}

/** For messages: passwords and signatures can stand in a URL's user part and query. */
export function displayUrl({ protocol, host, pathname }: URL): string {
  return `${protocol}//${host}${pathname}`;
}
