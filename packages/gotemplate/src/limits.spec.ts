import { goFunction, variadicFunction } from './function';
import { failureOf, render } from './testing';
import type { Value } from './value';

const functions = {
  dec: goFunction(['int'], (count) => BigInt(count - 1)),
  list: variadicFunction([], 'any', (...items) => items),
  twice: goFunction(['list'], (items) => [...items, ...items]),
};
const FOREVER = 'range 1000000000000';

// prettier-ignore
it.each([
  [`{{ ${FOREVER} }}{{ end }}`, {}, 'the templates took more than the limit of 15000000 steps'],
  [`{{ ${FOREVER} }}{{ end }}`, { steps: Infinity, seconds: 0.01 }, 'the templates took more than the limit of 0.01 seconds'],
  [`{{ $all := list }}{{ ${FOREVER} }}{{ $all = list $all . }}{{ end }}`, { memoryBytes: 2 ** 20, steps: Infinity }, 'the templates took more than the limit of 1 MiB of memory'],
  [`{{ ${FOREVER} }}{{ printf "%999999d" 1 }}{{ end }}`, {}, 'the output is over the limit of 64 MiB'],
  [`{{ 1 ${'| dec '.repeat(99)}}}`, { steps: 50 }, 'the templates took more than the limit of 50 steps'],
  ['0123456789', { outputBytes: 9 }, 'the output is over the limit of 9 bytes'],
  ['{{ $x := "a" }}{{ range 99 }}{{ $x = print $x $x }}{{ end }}', {}, 'the result of print is over the limit of 64 MiB'],
  ['{{ $x := list 1 }}{{ range 20 }}{{ $x = twice $x }}{{ end }}', { outputBytes: 999 }, 'the result of twice is over the limit of 999 bytes'],
  ['{{ define "a" }}{{ range . }}{{ template "a" . }}{{ end }}{{ end }}{{ template "a" 99 }}', { steps: 999 }, 'the templates took more than the limit of 999 steps'],
  ['{{ include "main" . }}', { callDepth: 7 }, 'templates are nested too deeply (7 calls); does one call itself without end?'],
  [`{{ ${'('.repeat(501)}1${')'.repeat(501)} }}`, {}, 'blocks and parentheses are nested over 500 deep'],
  ['{{ if 1 }}'.repeat(501), {}, 'blocks and parentheses are nested over 500 deep'],
])('refuses case %#', (text, limits, message) => {
  expect(failureOf(text, { limits, functions })).toMatchObject({ code: 'limit', message });
});

it('has stack for the thousand nested includes that Helm allows', () => {
  const countdown =
    '{{ define "n" }}{{ if . }}{{ range 1 }}x{{ include "n" (dec $) | print | print }}{{ end }}{{ end }}{{ end }}';
  expect(render(`${countdown}{{ include "n" 1000 }}`, { functions })).toBe('x'.repeat(1000));
});

it('stops endless recursion while functions still have stack to spare', () => {
  let hasOverflowed = false;
  const useStack = goFunction([], () => {
    try {
      return Math.max(...new Array<number>(4096).fill(0));
    } catch {
      return (hasOverflowed = true);
    }
  });
  const error = failureOf('{{ useStack }}{{ template "main" }}', {
    limits: { callDepth: Infinity },
    functions: { useStack },
  });
  expect(error.message).toMatch(/^templates are nested too deeply/);
  expect(hasOverflowed).toBe(false);
});

it('locates a stack overflow inside a function', () => {
  const descend = (): bigint => descend() + 1n;
  expect(failureOf('\n{{ descend }}', { functions: { descend: goFunction([], descend) } })).toMatchObject({
    code: 'limit',
    functionName: 'descend',
    position: { line: 2, column: 4 },
  });
});

it('takes long chains and the deepest nesting that parses', () => {
  expect(
    render(
      `{{ if 0 }}${'{{ else if 0 }}'.repeat(20_000)}{{ else }}{{ 1 ${'| print '.repeat(20_000)}}}{{ end }}`,
    ),
  ).toBe('1');
  expect(render(`{{ ${'(print '.repeat(500)}1${')'.repeat(500)} }}`)).toBe('1');
});

it.each(['{{ . }}', '{{ print . }}', '{{ printf "%#v" . }}', '{{ printf "%w" . }}'])(
  'refuses cyclic data in %s',
  (text) => {
    const data = new Map<string, Value>();
    data.set('self', [data]);
    expect(failureOf(text, { data })).toMatchObject({
      message: 'cannot print a value that contains itself or is nested over 500 deep',
      position: { column: 4 },
    });
  },
);

it('refuses to print a small value whose text is enormous', () => {
  const text = '{{ $x := printf "%9999d" 1 }}{{ range 99 }}{{ $x = list $x $x }}{{ end }}{{ $x }}';
  expect(failureOf(text, { functions }).message).toMatch(/^cannot print a list or map of over/);
});
