import { builtinFunctions, Execution, parseTemplate, TemplateSet } from '@nx-manifests/gotemplate';
import { libraryFunctions } from './index';

function run(text: string) {
  const functions = new Map([...builtinFunctions, ...Object.entries(libraryFunctions)]);
  const templates = new TemplateSet();
  templates.add('test', parseTemplate({ name: 'test', text }, functions));
  return new Execution(templates, undefined).execute('test', null);
}

const cyclic = (name: string) => `{{ ${name} := dict }}{{ $_ := set ${name} "self" ${name} }}`;
const MANY_PATHS = '{{ $a := list }}{{ range until 60 }}{{ $a = list $a $a }}{{ end }}';
const TOO_LARGE = 'larger than the limit of 64 MiB';
const TOO_MANY = 'more than the limit of 2000000 items';

describe('what would exhaust memory or stack in Helm', () => {
  it.each([
    ['{{ repeat 1000000000 "ab" }}', TOO_LARGE],
    ['{{ nindent 1000000000 "a" }}', TOO_LARGE],
    ['{{ indent 100000 (repeat 100000 "\\n") }}', TOO_LARGE],
    ['{{ replace "" (repeat 100000 "b") (repeat 100000 "a") }}', TOO_LARGE],
    ['{{ join (repeat 100000 "b") (until 100000) }}', TOO_LARGE],
    ['{{ wrapWith 1 (repeat 100000 "b") (repeat 100000 "a") }}', TOO_LARGE],
    ['{{ regexReplaceAll "a" (repeat 10000 "a") (repeat 100000 "b") }}', TOO_LARGE],
    ['{{ b64enc (repeat 60000000 "a") }}', TOO_LARGE],
    ['{{ title (repeat 60000000 "a") }}', 'limit of 2000000 bytes'],
    ['{{ splitList "" (repeat 60000000 "a") }}', 'limit of 2000000 bytes'],
    ['{{ initials (repeat 30000000 "a ") }}', 'limit of 2000000 bytes'],
    ['{{ until 1000000000 }}', TOO_MANY],
    ['{{ untilStep 0 -9223372036854775807 -1 }}', TOO_MANY],
    ['{{ seq 1000000000 }}', TOO_MANY],
    ['{{ splitList "," (repeat 3000000 ",") }}', TOO_MANY],
    ['{{ $a := list 1 }}{{ range until 60 }}{{ $a = concat $a $a }}{{ end }}', TOO_MANY],
    [`${MANY_PATHS}{{ deepCopy $a }}`, TOO_MANY],
    [`${cyclic('$a')}{{ deepCopy $a }}`, 'nested more than 1000 levels'],
    [`${cyclic('$a')}${cyclic('$b')}{{ merge $a $b }}`, 'nested more than 1000 levels'],
  ])('refuses %s', (template, message) => {
    expect(() => run(template)).toThrow(message);
  });

  it('compares values that reach one part by very many paths', () => {
    expect(run(`${MANY_PATHS}${MANY_PATHS.replaceAll('$a', '$b')}{{ deepEqual $a $b }}`)).toBe('true');
  });
});

describe('where Helm gives no one result', () => {
  it('orders keys and values by key', () => {
    expect(run('{{ $d := dict "b" 1 "a" 2 }}{{ keys $d (dict "A" 0) }} {{ values $d }}')).toBe(
      '[a b A] [2 1]',
    );
  });
});

it('refuses to split bytes that are not text into words', () => {
  expect(() => run('{{ snakecase "a\\xffB" }}')).toThrow('not valid UTF-8');
});
