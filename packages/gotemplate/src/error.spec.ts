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
  ['a\n  {{ .a', 'main:2:3 syntax: this {{ is never closed; add }} where the action ends'],
  ['é {{ nosuch }}', 'main:1:6 unknown-function: there is no function "nosuch"; check the spelling, or start a field with a dot and put text in quotes'],
  ['{{ $x }}', 'main:1:4 unknown-variable: $x is not declared here; write {{ $x := … }} before it, in this block or one around it'],
  ['{{ if 1 }}\n{{ with 1 }}{{ end }}', 'main:1:4 syntax: this {{if}} is never closed; add an {{end}} for it'],
  ['\r\n{{ end }}', 'main:2:4 syntax: this {{end}} belongs to no open block; remove it, or look for an extra {{end}} before it'],
  ['{{ print (1 }}', 'main:1:13 syntax: the action ends while a "(" is still open; add ")" before }}'],
  ['{{ print 1"secret" }}', 'main:1:11 syntax: found a string, but a space, "|" or }} must come here'],
  ['{{ .a-b }}', 'main:1:6 syntax: the character "-" (U+002D) cannot stand here; reach a key that has a dash with index, as in index .Values "a-b"'],
  ['{{ define "a" }}1{{ end }}\n{{ define "a" }}2{{ end }}', 'main:2:4 syntax: this file already has a template "a"; rename or remove one of the two'],
  ['1{{ define "main" }}2{{ end }}', 'main:1:5 syntax: this file already has a template "main"; rename or remove one of the two'],
  ['{{ .a.b.c.d }}', 'main:1:4 nil-pointer: cannot read .a.b.c, because .a.b is nil or missing; set it, or write (.a.b).c if it is optional'],
  ['{{ (.a).b.c }}', 'main:1:4 nil-pointer: cannot read (.a).b.c, because (.a).b is nil or missing; set it, or write ((.a).b).c if it is optional'],
  ['{{ $.a.text.c }}', 'main:1:4 wrong-type: $.a.text is of type string, which has no field c'],
  ['{{ .a.text 1 }}', 'main:1:4 wrong-arguments: .a.text is a value, so it takes no arguments; is a function name or a "|" missing?'],
  ['{{ range .a.text }}{{ end }}', 'main:1:10 wrong-type: range needs a list, a map or an int, but found a value of type string'],
  ['{{ upper .a.count }}', 'main:1:4 wrong-type: upper needs an argument of type string, but .a.count is of type float64'],
  ['{{ .b | upper }}', 'main:1:9 wrong-type: upper needs an argument of type string, but the piped value is nil or missing'],
  ['{{ upper }}', 'main:1:4 wrong-arguments: upper takes 1 argument, but is given 0'],
  ['{{ fail (upper "a") }}', 'main:1:4 function-failed: no tag'],
  ['{{ eq .a.count 1 }}', 'main:1:4 function-failed: cannot compare float64 with int; a number from a values file is a float64, so convert it with int'],
  ['{{ template "b" }}', 'main:1:4 unknown-template: there is no template "b"; check the spelling, or add a {{define}} of that name'],
  ['{{ 1 | include "b" }}', 'main:1:8 unknown-template: there is no template "b"; check the spelling, or add a {{define}} of that name'],
  ['{{ 1 | 2 }}', 'main:1:8 syntax: a value cannot take what "|" passes on; write a function here, such as default'],
  ['{{ range $k, 1 }}', 'main:1:14 syntax: found "1", but a second variable must come here; write range $key, $value := …'],
  ['{{ $a, $b := 1 }}', 'main:1:6 syntax: only range sets two variables at once; set each in an action of its own'],
  ['{{ print 1, 2 }}', 'main:1:11 syntax: found a comma; separate arguments with spaces alone'],
  ['{{ if .a == 1 }}', 'main:1:10 syntax: "=" must follow a variable, as in $name = 1; to compare, write eq A B'],
  ['{{ if }}', 'main:1:7 syntax: {{if}} has no value to work on; write one before }}, such as .Values.name'],
  ['{{ /* a */ }}', 'main:1:4 syntax: the character "/" (U+002F) cannot stand here; start a comment with exactly "{{/*" or "{{- /*"'],
  ['{{ template .a }}', 'main:1:13 syntax: found ".a", but a name in quotes after template must come here; for a computed name, use include'],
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
