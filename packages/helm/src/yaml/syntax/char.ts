export const enum Char {
  /** Control characters are refused in input, so these three are free to stand for something else. */
  End = 0,
  LineSeparator = 11,
  ParagraphSeparator = 12,

  Tab = 9,
  Newline = 10,
  Space = 32,
  Bang = 33,
  DoubleQuote = 34,
  Hash = 35,
  Percent = 37,
  Ampersand = 38,
  Quote = 39,
  Star = 42,
  Plus = 43,
  Comma = 44,
  Dash = 45,
  Dot = 46,
  Zero = 48,
  Nine = 57,
  Colon = 58,
  Greater = 62,
  Question = 63,
  At = 64,
  OpenBracket = 91,
  Backslash = 92,
  CloseBracket = 93,
  Backtick = 96,
  OpenBrace = 123,
  Pipe = 124,
  CloseBrace = 125,
}

/** YAML's bound on the characters between the start of a key and its colon. */
export const MAX_KEY_LENGTH = 1024;

export function isBreak(code: number): boolean {
  return code >= Char.Newline && code <= Char.ParagraphSeparator;
}

export function isBlank(code: number): boolean {
  return code === Char.Space || code === Char.Tab;
}

export function isDigit(code: number): boolean {
  return code >= Char.Zero && code <= Char.Nine;
}
