import { toBytes, type Value } from '@nx-manifests/gotemplate';
import fc from 'fast-check';
import { seededRuns } from '../../../../../tools/seeded-runs';
import { serialisationFunctions } from './index';

// Results are compared with Helm's in conformance/{yaml,json,toml}*.json.

function call(name: string, argument: Value) {
  return serialisationFunctions[name]!.call(argument as never);
}

describe('round trips', () => {
  const pieces = [...' \n\t:#-?"\'\\[{,&*|>10.eyé😀\u2028', 'null', 'some more words that fill up the line '];
  const text = fc.string({ unit: fc.constantFrom(...pieces) }).map(toBytes);
  const number = fc.double({ noNaN: true, noDefaultInfinity: true }).filter((value) => !Object.is(value, -0));
  const { map } = fc.letrec<{ value: Value; map: Value }>((tie) => ({
    value: fc.oneof(
      { maxDepth: 3 },
      text,
      number,
      fc.constantFrom(null, true),
      fc.array(tie('value'), { maxLength: 3 }),
      tie('map'),
    ),
    map: fc.array(fc.tuple(text, tie('value')), { maxLength: 3 }).map((entries) => new Map(entries)),
  }));

  it.each([
    ['toYaml', 'fromYaml'],
    ['toJson', 'fromJson'],
    ['toPrettyJson', 'fromJson'],
    ['toRawJson', 'fromYaml'],
  ])('%s, then %s, gives the same data', (write, read) => {
    fc.assert(
      fc.property(map, (first) => {
        // toYaml trims its last line break, which must not be part of a string.
        const data = new Map([
          ['first', first],
          ['last', null],
        ]);
        expect(call(read, call(write, data))).toEqual(data);
      }),
      seededRuns(300),
    );
  });
});

describe('limits', () => {
  describe.each(['toYaml', 'toYamlPretty', 'toJson', 'toToml'])('%s', (name) => {
    it('stops at data that contains itself', () => {
      const map = new Map<string, Value>();
      expect(() => call(name, map.set('self', map))).toThrow(/contains itself/);
    });

    it('stops at output too large to hold', () => {
      const list = Array<Value>(80).fill('x'.repeat(1 << 20));
      expect(() => call(name, list)).toThrow(/larger than the limit/);
    });
  });

  it.each(['fromYamlArray', 'fromJsonArray'])('%s fails past a limit that Helm does not have', (name) => {
    expect(() => call(name, '['.repeat(1001) + ']'.repeat(1001))).toThrow(/more than 1000 levels/);
  });
});

it('mustFromJson does not quote its text', () => {
  expect(() => call('mustFromJson', '[1, secret]')).toThrow(/^invalid JSON at byte 5$/);
});
