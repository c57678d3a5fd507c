import { builtinFunctions } from '../builtins/table';
import { contextFunction, goFunction, type GoFunction, type ParameterType } from '../function';
import { parseTemplate } from './template';
import { Execution } from './execution';
import { TemplateSet } from './template-set';
import { failureOf, render } from '../testing';
import {
  ByteSlice,
  GoObject,
  int64,
  STRING_MAP,
  STRING_SLICE,
  TypedMap,
  typedSlice,
  type Value,
} from '../value';

const parse = (text: string, functions = builtinFunctions) =>
  parseTemplate({ name: 'file', text }, functions);

function setOf(files: Record<string, string>, parent?: TemplateSet) {
  const set = new TemplateSet(parent);
  for (const [name, text] of Object.entries(files)) set.add(name, parse(text));
  return set;
}

describe('template sets', () => {
  it.each([
    ['the last definition wins', '{{ define "x" }}2{{ end }}', '2'],
    ['an empty body does not', '{{ define "x" }} {{/* none */}}{{ end }}', '1'],
  ])('%s', (_, later, expected) => {
    const first = { a: '{{ define "x" }}1{{ end }}' };
    expect(setOf({ ...first, later }).lookup('x')?.text).toBe(expected);
    expect(setOf({ later }, setOf(first)).lookup('x')?.text).toBe(expected);
  });

  it('uses a child only within withTemplates, even after a failure', () => {
    const parent = setOf({ main: '{{ template "x" }}', x: 'parent' });
    const execution = new Execution(parent, undefined);
    const renderWith = (x: string) =>
      execution.withTemplates(setOf({ x }, parent), () => execution.execute('main', null));
    expect(renderWith('child')).toBe('child');
    expect(() => renderWith('{{ len 1 }}')).toThrow('has a length');
    expect(execution.execute('main', null)).toBe('parent');
  });

  it('shares one parse between names and executions', () => {
    const who = contextFunction([], (context: string) => context);
    const parsed = parse('{{ $x := . }}{{ who }}:{{ $x }}', new Map([['who', who]]));
    const outputs = ['a', 'b'].map((name) => {
      const set = new TemplateSet();
      set.add(name, parsed);
      return new Execution(set, name).execute(name, name.toUpperCase());
    });
    expect(outputs).toEqual(['a:A', 'b:B']);
  });
});

describe('arguments', () => {
  const data = {
    float: 2,
    long: int64(2n),
    labels: new TypedMap(STRING_MAP),
    words: () => typedSlice(STRING_SLICE, []),
  };
  const call = (type: ParameterType, action: string) => {
    const functions = {
      f: { parameters: [type], call: (value: Value) => [value] },
      words: goFunction([], data.words),
    };
    return render(`{{ ${action} }}`, { data, functions });
  };

  it.each<[ParameterType, string, string]>([
    ['int', 'f 2.0', '[2]'],
    ['int', 'f (2)', '[2]'],
    ['int64', 'f 2', '[2]'],
    ['int64', 'f .long', '[2]'],
    ['float64', "f 'a'", '[97]'],
    ['uint32', 'f 4294967297', '[1]'],
    ['any', 'f .missing', '[<nil>]'],
    ['dict', 'f nil', '[map[]]'],
    ['dict', 'f (.missing)', '[map[]]'],
    ['dict', '.missing | f', '[map[]]'],
    ['list', 'f nil', '[[]]'],
  ])('%s takes %s', (type, action, expected) => {
    expect(call(type, action)).toBe(expected);
  });

  it.each<[ParameterType, string]>([
    ['int', 'f 2.5'],
    ['int', 'f .float'],
    ['int', 'f .long'],
    ['int64', '2 | f'],
    ['float64', 'f (2)'],
    ['uint32', 'f -1'],
    ['bool', 'f 1'],
    ['string', 'f nil'],
    ['dict', 'f .missing'],
    ['dict', 'f .labels'],
    ['list', 'f words'],
  ])('%s refuses %s', (type, action) => {
    expect(() => call(type, action)).toThrow('f needs an argument of type');
  });
});

describe('Go types', () => {
  class Point extends GoObject {
    readonly typeName = '*geometry.Point';
    readonly kind = 'ptr';
    override fields() {
      return new Map<string, Value>(Object.entries({ X: 1n, Label: 'a' }));
    }
    override method(name: string): GoFunction | undefined {
      return name === 'Repeat'
        ? goFunction(['int', 'string'], (count, text) => text.repeat(count))
        : undefined;
    }
  }
  class Version extends GoObject {
    readonly typeName = 'kube.Version';
    readonly kind = 'struct';
    override stringifyByAddress() {
      return 'v1';
    }
    override printedFields() {
      return new Map([['hidden', '1']]);
    }
  }
  const data = {
    v: new Version(),
    p: new Point(),
    labels: new TypedMap(STRING_MAP),
    bytes: new ByteSlice('hi'),
  };

  it.each([
    ['{{ .p.X }} {{ .p.Repeat 2 "a" }} {{ "b" | $.p.Repeat 3 }}', '1 aa bbb'],
    [
      '{{ .p }} {{ printf "%v %+v %#v" .p .p .p }}',
      '{1 a} &{1 a} &{X:1 Label:a} &geometry.Point{X:1, Label:"a"}',
    ],
    ['{{ .v }} {{ print .v }} {{ html .v }}', 'v1 {1} {1}'],
    ['[{{ .labels.a }}{{ index .labels "a" }}]', '[]'],
    ['{{ .bytes }} {{ printf "%s %x %#v" .bytes .bytes .bytes }}', '[104 105] hi 6869 []byte{0x68, 0x69}'],
    ['{{ slice "abcd" 1 3 }} {{ slice .bytes 1 }} {{ range .bytes }}{{ . }},{{ end }}', 'bc [105] 104,105,'],
  ])('%s', (text, expected) => {
    expect(render(text, { data })).toBe(expected);
  });

  it.each(['{{ .p.Y }}', '{{ .p.Repeat }}', '{{ slice "ab" 2 1 }}', '{{ slice "ab" 3 }}'])(
    'refuses %s',
    (text) => {
      expect(failureOf(text, { data }).position.column).toBeGreaterThan(3);
    },
  );
});

it('evaluates a piped value before the other arguments', () => {
  let count = 0n;
  expect(render('{{ next | print next next }}', { functions: { next: goFunction([], () => ++count) } })).toBe(
    '2 3 1',
  );
});

it('reports floats that become text, and no others', () => {
  const reports: string[] = [];
  render('{{ .a }}{{ if .b }}{{ eq .b 1.0 }}{{ end }}\n{{ .c | printf "%v" }}', {
    data: { a: 1.1, b: 2, c: 7304518 },
    onFloatFormatted: (value, { line, column }) => void reports.push(`${value} ${line}:${column}`),
  });
  expect(reports).toEqual(['1.1 1:4', '7304518 2:9']);
});
