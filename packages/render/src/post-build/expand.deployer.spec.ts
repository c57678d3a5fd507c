import fc from 'fast-check';
import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { seededRuns } from '../../../../tools/seeded-runs';
import { expandVariables, ExpansionError } from './expand';

const VALUES: Record<string, string> = {
  a: 'one.two/three-4.5',
  up: 'ABC',
  odd: 'x*[a]$\\ (o)',
  empty: '',
  n: '2',
  minus: '-3',
};

const ALL_VALUES: Record<string, string> = { ...VALUES, wide: 'ßéİΣ' };

/** Flux reads each line by itself. */
function real(text: string) {
  const { status, stdout, error } = spawnSync(
    join(process.env['PROGRAMS']!, 'flux'),
    ['envsubst', '--strict'],
    {
      input: text,
      env: ALL_VALUES,
      encoding: 'utf8',
    },
  );
  if (error) throw error;
  return { status, stdout };
}

function ours(text: string) {
  try {
    return expandVariables(text, (name, evaluate) => evaluate(ALL_VALUES[name]));
  } catch (error) {
    if (error instanceof ExpansionError) return undefined;
    throw error;
  }
}

const piece = fc.constantFrom(
  ...String.raw`o e . - / * ? 0 2 7 -1 : $ $$ \ \\ \/ [a-z] [0-9] [^.] [!o] [ ] { } A # % ( | +`.split(' '),
  ' ',
);
const { line } = fc.letrec<{ line: string; word: string; expression: string }>((tie) => ({
  word: fc
    .array(fc.oneof({ maxDepth: 2 }, { weight: 6, arbitrary: piece }, tie('expression')), { maxLength: 3 })
    .map((parts) => parts.join('')),
  expression: fc
    .tuple(
      fc.constantFrom(...Object.keys(VALUES), 'a', 'a'),
      fc.constantFrom(
        ...`N #N N, N,, N^ N^^ N,^ N^^^ N=1 N:=1 N:-1 N:+1 N:?1 N-1 unset:=1 N:1 N:1:2 N:0:2 N:2:1 N:1::2
        N#1 N##1 N%1 N%%1 N#*1 N##*1 N%1* N%%1* N/1 N/1/2 N//1/2 N/#1/2 N/%1/2 N/1//2`.split(/\s+/),
      ),
      tie('word'),
      tie('word'),
    )
    .map(([name, form, ...words]) => {
      const filled = form.replace(/[N12]/g, (slot) => (slot === 'N' ? name : words[Number(slot) - 1]!));
      return `\${${filled}}`;
    }),
  line: fc.tuple(tie('word'), tie('expression'), tie('word')).map((parts) => parts.join('')),
}));

const lines = [
  'é${wide^} ${wide^^} ${wide,,} ${#wide} ${wide:2} ${wide%Σ}',
  ...fc.sample(line, seededRuns(3000)),
];

it('gives the text that `flux envsubst` gives', () => {
  const accepted = lines.filter((text) => ours(text) !== undefined);
  expect(accepted.length).toBeGreaterThan(lines.length / 3);
  const printed = real(accepted.join('\n')).stdout.split('\n');
  // Flux stops at a line that it refuses, so the first difference is the one to look at.
  const results = accepted.map((text, index) => ({ text, ours: ours(text), flux: printed[index] }));
  expect(results.find(({ ours, flux }) => ours !== flux)).toBeUndefined();
});

it('refuses only what `flux envsubst` refuses', () => {
  const refused = lines.filter((text) => ours(text) === undefined).slice(0, lines.length / 50);
  expect(refused.length).toBeGreaterThan(0);
  expect(refused.filter((text) => real(text).status === 0)).toEqual([]);
});
