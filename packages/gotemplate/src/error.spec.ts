import type { TemplateError } from './error';
import { FunctionError, goFunction } from './function';
import type { Position } from './source';
import { failureOf, render } from './testing';

const place = ({ source, line, column }: Position) => `${source.name}:${line}:${column}`;
const summary = (error: TemplateError) => `${place(error.position)} ${error.code}: ${error.message}`;
const trail = (error: TemplateError) => error.callers.map(({ via, position }) => `${via} ${place(position)}`);

const refusal = new FunctionError('no tag');
const thrower = (error: Error) =>
  goFunction(['any'], () => {
    throw error;
  });
const functions = { fail: thrower(refusal), upper: goFunction(['string'], (text) => text.toUpperCase()) };
const data = { a: { text: 'secret', count: 1 } };

// prettier-ignore
it.each([
  ['a\n  {{ .a', 'main:2:3 syntax: unclosed action'],
  ['é {{ nosuch }}', 'main:1:6 unknown-function: function "nosuch" not defined'],
  ['{{ $x }}', 'main:1:4 unknown-variable: undefined variable "$x"'],
  ['{{ if 1 }}\n{{ with 1 }}{{ end }}', 'main:1:4 syntax: unexpected EOF: this {{if}} has no {{end}}'],
  ['\r\n{{ end }}', 'main:2:4 syntax: unexpected {{end}}'],
  ['{{ print (1 }}', 'main:1:13 syntax: unclosed left paren'],
  ['{{ print 1"secret" }}', 'main:1:11 syntax: unexpected string in operand'],
  ['{{ .a-b }}', `main:1:6 syntax: bad character U+002D '-'; reach a key that has a dash with index, as in index .Values "a-b"`],
  ['{{ define "a" }}1{{ end }}\n{{ define "a" }}2{{ end }}', 'main:2:4 syntax: multiple definition of template "a"'],
  ['1{{ define "main" }}2{{ end }}', 'main:1:5 syntax: multiple definition of template "main"'],
  ['{{ .a.b.c.d }}', 'main:1:4 nil-pointer: nil pointer evaluating .a.b.c: .a.b is nil or missing'],
  ['{{ (.a).b.c }}', 'main:1:4 nil-pointer: nil pointer evaluating (.a).b.c: (.a).b is nil or missing'],
  ['{{ $.a.text.c }}', "main:1:4 wrong-type: can't evaluate field c in $.a.text, which is of type string"],
  ['{{ .a.text 1 }}', 'main:1:4 wrong-arguments: .a.text is not a method but has arguments'],
  ['{{ range .a.text }}{{ end }}', "main:1:10 wrong-type: range can't iterate over a value of type string"],
  ['{{ upper .a.count }}', 'main:1:4 wrong-type: wrong type for upper: expected string, but .a.count is of type float64'],
  ['{{ .b | upper }}', 'main:1:9 wrong-type: wrong type for upper: expected string, but the piped value is nil or missing'],
  ['{{ upper }}', 'main:1:4 wrong-arguments: wrong number of args for upper: want 1 got 0'],
  ['{{ fail (upper "a") }}', 'main:1:4 function-failed: no tag'],
  ['{{ eq .a.count 1 }}', 'main:1:4 function-failed: incompatible types for comparison: float64 and int; a number from a values file is a float64, so convert it with int'],
  ['{{ template "b" }}', 'main:1:4 unknown-template: template "b" not defined'],
  ['{{ 1 | include "b" }}', 'main:1:8 unknown-template: template "b" not defined'],
])('locates and explains %j', (text, expected) => {
  expect(summary(failureOf(text, { data, functions }))).toBe(expected);
});

it('keeps the function, its error and the chain of calls', () => {
  const files = {
    lib: '{{ define "inner" }}\n  {{ 1 | fail }}{{ end }}\n{{ define "outer" }}{{ template "inner" }}{{ end }}',
  };
  const error = failureOf('{{ tpl `x{{ include "outer" (upper "a") }}` . }}', { files, functions });
  expect(place(error.position)).toBe('lib:2:10');
  expect(trail(error)).toEqual(['template lib:3:24', 'include tpl:1:5', 'tpl main:1:4']);
  expect(error.functionName).toBe('fail');
  expect(error.cause).toBe(refusal);
});

it('says who asked for text that does not parse', () => {
  const error = failureOf('\n{{ tpl "{{ if }}" . }}');
  expect([place(error.position), ...trail(error)]).toEqual(['tpl:1:7', 'tpl main:2:4']);
});

it('lets a fault of the program pass', () => {
  const bug = new TypeError('a bug');
  expect(() => render('{{ f 1 }}', { functions: { f: thrower(bug) } })).toThrow(bug);
});
