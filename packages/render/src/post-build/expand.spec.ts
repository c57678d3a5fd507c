import { expandVariables } from './expand';

const VALUES = new Map(
  Object.entries({ a: 'one.two/three.four', up: 'ABC', empty: '', wide: 'ßİΣ', dollar: '$& ${a}' }),
);
const expand = (text: string) => expandVariables(text, (name, evaluate) => evaluate(VALUES.get(name)));

it.each([
  ['$a ${up} $', '$a ABC $'],
  ['$${up} $$ $$${up}', '${up} $ $ABC'],
  ['${dollar}', '$& ${a}'],
  ['${no:=x} ${no:-x} ${no=x} ${empty:=x} ${up:=x} ${no:=}', 'x x x x ABC '],
  ['${no:=<${up}-${no:=y}>}', '<ABC-y>'],
  ['${up,} ${up,,} ${a^} ${#up}', 'aBC abc One.two/three.four 3'],
  ['${a:4} ${a:4:3} ${a:99} ${up:x}', 'two/three.four two  ABC'],
  ['${a#*.} ${a##*.} ${a%.*} ${a%%.*} ${a#x}', 'two/three.four four one.two/three one one.two/three.four'],
  ['${a/./-} ${a//./-} ${a/\\//_} ${up/B/}', 'one-two/three.four one-two/three-four one.two_three.four AC'],
  ['${up/#A/x} ${up/%C/x} ${up/#B/x}', 'xBC ABx ABC'],
  [
    '${a%.[a-z]*} ${a#[a-z]} ${a#[!o]} ${a#[^o]}',
    'one.two/three.four ne.two/three.four ne.two/three.four one.two/three.four',
  ],
  ['${up/#A/} ${up/#A/${empty}} ${up:1::1} ${wide^^} ${wide,,}', 'ABC BC B ßİΣ ßiσ'],
])('%s', (text, expected) => expect(expand(text)).toBe(expected));

it.each([
  ['${no}', "the variable 'no' is not set"],
  ['${a', "cannot read the expression that starts with '${a'"],
  ['${a.b}', 'cannot read'],
  ['${{ a }}', 'cannot read'],
  ['${a:=x', 'cannot read'],
  ['${a%}', 'cannot read'],
  ['${a:1:-1}', 'cannot read'],
  ['${a/./-${up}}', 'cannot read'],
  ['${a%.${up}}', 'cannot read'],
])('refuses %s', (text, message) => expect(() => expand(text)).toThrow(message));
