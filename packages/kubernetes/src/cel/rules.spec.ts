import { crdOf, problemsOf, thing } from '../testing';

const properties = {
  count: { type: 'integer', default: 2 },
  ratio: { type: 'number' },
  'x-y': { type: 'string' },
  namespace: { type: 'string' },
  absent: { type: 'string' },
  wait: { type: 'string', format: 'duration' },
  names: { type: 'array', items: { type: 'string' }, 'x-kubernetes-list-type': 'set' },
};
const SPEC = { ratio: 1, 'x-y': 'a', namespace: 'b', wait: '90s', names: ['b', 'a'] };

function check(rule, further = {}) {
  const crd = crdOf({ type: 'object', properties, 'x-kubernetes-validations': [{ rule, ...further }] });
  return problemsOf(thing(SPEC), { crds: [crd] });
}

test.each([
  'self.count == 2 && self.ratio / 2.0 == 0.5 && type(self.count) == int',
  "self.x__dash__y + self.__namespace__ == 'ab' && self.namespace == 'b'",
  "!has(self.absent) && self.?absent.orValue('z') == 'z'",
  "self.absent == 'a' || true",
  "self.wait > duration('1m') && self.wait.getSeconds() == 90",
  "self.names == ['a', 'b'] && 'a' in self.names && !self.names.isSorted()",
  'self.names.all(a, self.names.exists_one(b, a == b))',
  "self.names.exists(i, name, i == 1 && name == 'a')",
  "self.names.filter(n, n != 'a').map(n, n.upperAscii()).join('-') == 'B'",
  "[1, 2].sum() == 3 && [1, 2].max() == 2 && sets.contains(self.names, ['a'])",
  "'A1'.matches('(?i)^[[:alpha:]]\\\\d$') && 'a1b22'.findAll('[0-9]+') == ['1', '22']",
  "'a/b/c'.split('/', 2) == ['a', 'b/c'] && 'abc'.substring(1) == 'bc'",
  "quantity('1Gi').isGreaterThan(quantity('1G')) && quantity('500m').add(1) == quantity('1.5') && !isQuantity('1mb')",
  "url('https://a.b:443/c?d=e').getPort() == '443' && !isURL('a.b/c')",
  "isIP('::1') && ip('10.0.0.1').family() == 4 && cidr('10.0.0.0/8').containsIP('10.1.2.3') && !isCIDR('10.0.0.0/33')",
  "semver('1.0.0-rc.1').isLessThan(semver('1.0.0')) && !isSemver('1.0')",
  "format.dns1123Label().validate('A').hasValue()",
])('%s holds, and its opposite fails', (rule) => {
  expect(check(rule)).toEqual([]);
  expect(check(`!(${rule})`)).toEqual(['failed-rule spec']);
});

test.each(["self.absent == 'a'", 'self.count / 0 == 1'])('%s fails, as in Kubernetes', (rule) => {
  expect(check(rule)).toEqual(['failed-rule spec']);
});

test.each(['self == oldSelf', 'self.count.future()', "self.absent == 'a' || future()", 'self.count >'])(
  '%s is named as not checked',
  (rule) => {
    expect(check(rule)).toEqual(['unchecked-rule spec']);
  },
);

test('a rule that also applies on creation is run, and reported at its fieldPath', () => {
  expect(check('oldSelf.hasValue()', { optionalOldSelf: true, fieldPath: '.count' })).toEqual([
    'failed-rule spec.count',
  ]);
});
