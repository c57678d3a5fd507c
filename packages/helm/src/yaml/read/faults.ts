export interface Fault {
  readonly message: string;
  /** Helm's message for the fault. Templates can see it and test it. */
  readonly helmText: string;
  /** For faults of structure, Helm counts lines from 0. */
  readonly isStructural: boolean;
}

function lexical(helmText: string, message: string): Fault {
  return { message, helmText, isStructural: false };
}

function structural(helmText: string, message: string): Fault {
  return { message, helmText, isStructural: true };
}

const NO_TOKEN = 'found character that cannot start any token';
const NO_KEY = 'did not find expected key';
const TAB = 'a tab is used as indent; use spaces';

export const FAULTS = {
  tabIndent: lexical(NO_TOKEN, TAB),
  tabAfterText: lexical('found a tab character that violates indentation', TAB),
  tabInBlockScalar: lexical('found a tab character where an indentation space is expected', TAB),
  reservedStart: lexical(NO_TOKEN, 'a value that starts with one of @ ` % | > needs quotes'),
  misplacedColon: lexical(
    'mapping values are not allowed in this context',
    "a key cannot start here; check this line's indent, or quote a value that holds ': '",
  ),
  misplacedDash: lexical(
    'block sequence entries are not allowed in this context',
    "a list item must start its line; move it down, or quote a value that starts with '-'",
  ),
  misplacedQuestionMark: lexical(
    'mapping keys are not allowed in this context',
    "a value that starts with '?' needs quotes",
  ),
  missingColon: lexical(
    "could not find expected ':'",
    "expected 'key: value'; the colon or the space after it is missing, or the indent is wrong",
  ),
  wrongIndent: structural(NO_KEY, 'wrong indent: this line does not line up with the keys above it'),
  textAfterValue: structural(NO_KEY, 'text follows a complete value; check its quotes and brackets'),
  expectedKey: structural(NO_KEY, 'expected a key like those above; check the indent'),
  anchoredAlias: structural(NO_KEY, 'an alias cannot have an anchor or a tag'),
  repeatedProperty: structural(NO_KEY, 'a value can have only one anchor and one tag'),
  expectedItem: structural(
    "did not find expected '-' indicator",
    "expected a list item ('- ') in line with those above; check the indent",
  ),
  expectedValue: structural('did not find expected node content', 'expected a value'),
  unclosedList: structural(
    "did not find expected ',' or ']'",
    "expected ',' or the ']' that closes the list",
  ),
  unclosedMap: structural("did not find expected ',' or '}'", "expected ',' or the '}' that closes the map"),
  unclosedQuote: lexical('found unexpected end of stream', 'the quote that opens here is never closed'),
  markerInQuotes: lexical(
    'found unexpected document indicator',
    'the quote that opens here is not closed before the document ends',
  ),
  unknownEscape: lexical(
    'found unknown escape character',
    'unknown escape in double quotes; double the backslash or use single quotes',
  ),
  shortEscape: lexical('did not find expected hexdecimal number', 'the escape lacks hexadecimal digits'),
  invalidEscape: lexical('found invalid Unicode character escape code', 'the escape names no character'),
  zeroIndent: lexical('found an indentation indicator equal to 0', "a text block's indent cannot be 0"),
  textAfterHeader: lexical(
    'did not find expected comment or line break',
    "text must start on the line after '|' or '>'; quote a value that starts with one",
  ),
  badAnchor: lexical(
    'did not find expected alphabetic or numeric character',
    "an anchor's name holds only letters, digits, '-' and '_'; quote a value that starts with '*' or '&'",
  ),
  badTag: lexical(
    'did not find expected whitespace or line break',
    "malformed tag; quote a value that starts with '!'",
  ),
  emptyTag: lexical('did not find expected tag URI', "incomplete tag; quote a value that starts with '!'"),
  badTagEscape: lexical('did not find URI escaped octet', "malformed '%' escape in a tag"),
  unknownTagHandle: structural(
    'found undefined tag handle',
    "no %TAG directive declares this tag; quote a value that starts with '!'",
  ),
  badDirective: lexical('found unknown directive name', "a line that starts with '%' must be %YAML or %TAG"),
  repeatedDirective: structural('found duplicate %YAML directive', 'the directive is given twice'),
  wrongVersion: structural('found incompatible YAML document', 'Helm reads only YAML 1.1'),
  expectedDocument: structural(
    'did not find expected <document start>',
    "text follows the end of the document; check the indent, or start a new document with '---'",
  ),
} satisfies Record<string, Fault>;
