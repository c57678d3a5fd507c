// No date library reads Go's layouts or keeps nanoseconds, so times are read and written in this folder.
/** The parts of Go's reference time, `Mon Jan 2 15:04:05 MST 2006`, that a layout can use. */
const ELEMENT =
  /(January|Jan(?![a-z])|Monday|Mon(?![a-z])|MST|0[1-6]|002|15|2006|_2(?!006)|__2|[1-5]|PM|pm|[-Z]07(?:0000|:00:00|00|:00)?|[.,](?:0+|9+)(?!\d))/;

/** Literal text at even indexes, elements at odd ones. */
export function splitLayout(layout: string): string[] {
  return layout.split(ELEMENT);
}

export function isFraction(element: string): boolean {
  return /^[.,]/.test(element);
}
