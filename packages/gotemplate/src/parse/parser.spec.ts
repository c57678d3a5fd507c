import fc from 'fast-check';
import { seededRuns } from '../../../../tools/seeded-runs';
import { TemplateError } from '../error';
import { render } from '../testing';

const OPERANDS = [
  ...'. .a .a.b .list $ $x $x.a nil true 1 -2.5 0x1p2 1i 1e 0_8 "s" "%[2]*.3q%" "\\ "\\u12" `r` \'c\' ( ) | := = , - é \0'.split(
    ' ',
  ),
  ...'and or not len index slice eq lt print printf html js call include tpl "a" "main"'.split(' '),
];
const KEYWORDS = [
  '',
  '',
  '',
  '$x :=',
  '$x =',
  'if',
  'else',
  'else if',
  'with',
  'range',
  'range $i, $x :=',
  'break',
  'define',
  'block',
  'template',
];
const FRAGMENTS = [
  '{{',
  '}}',
  '{{- ',
  ' -}}',
  '{{/*',
  '*/}}',
  '{{end}}',
  '{{end}}',
  '{{$x := .}}',
  '\n',
  'text',
];

const action = fc
  .tuple(
    fc.constantFrom(...KEYWORDS),
    fc.array(fc.constantFrom(...OPERANDS), { maxLength: 4 }),
    fc.constantFrom(' ', ' ', ''),
    fc.constantFrom('', '{{end}}'),
  )
  .map(([keyword, operands, separator, end]) => `{{${keyword} ${operands.join(separator)}}}${end}`);
const piece = fc.oneof(
  { weight: 6, arbitrary: action },
  { weight: 3, arbitrary: fc.constantFrom(...FRAGMENTS, ...OPERANDS) },
  { weight: 1, arbitrary: fc.string({ unit: 'binary', maxLength: 3 }) },
);

it('renders any text or refuses it with a place in it', () => {
  const options = { data: { a: { b: 1 }, list: ['a', null] }, limits: { callDepth: 20, steps: 9999 } };
  const outcomes = new Set<string>();
  const property = fc.property(fc.array(piece, { maxLength: 6 }), (pieces) => {
    try {
      render(pieces.join(''), options);
      outcomes.add('rendered');
    } catch (error) {
      if (!(error instanceof TemplateError)) throw error;
      outcomes.add(error.code);
      const { offset, source } = error.position;
      return offset >= 0 && offset <= source.text.length;
    }
    return true;
  });
  fc.assert(property, seededRuns(5000));
  expect([...outcomes]).toEqual(
    expect.arrayContaining(['rendered', 'syntax', 'wrong-type', 'function-failed']),
  );
});
