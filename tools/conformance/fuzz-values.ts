import type { Random } from './fuzz-random';

export const KEYS = ['a', 'b', 'c', 'name', 'Z', 'a10', 'a2', 'on', 'constructor'];

// prettier-ignore
export const STRINGS = [
  '', 'a', 'b', 'web', 'Hello World', ' padded ', 'my-app_v2', 'camelCaseHTTP', 'a,b,,c', 'a/b/../c.txt', 'x: y', '# no',
  'one\ntwo\n', '\n lead', 'tab\there', `"it's"`, 'back\\slash', '<a&b>', 'héllo wörld', '日本語', '😀', '100%', '-', '*',
  '0', '12', '-7', '010', '0x1F', '1.10', '1e3', 'true', 'no', 'null', '~', '2024-01-02', '1.2.3', 'v2.0.0-rc.1', '12:30',
  '[1, 2]', '{"a": 1, "b": [null, 2.5]}', 'a: 1\nb: [x]', 'aGk=', 'a long sentence that goes on '.repeat(4),
];

const NUMBERS = [0, 1, 2, 3, -1, 80, 0.5, 2.5, -1.75, 999999, 1000000, 7304518, 1e-7, 1e21, 2 ** 53];

function randomDict(random: Random, depth: number): Record<string, unknown> {
  return Object.fromEntries(random.several(0, 4, () => [random.pick(KEYS), randomValue(random, depth)]));
}

function randomList(random: Random, depth: number): unknown[] {
  return random.several(0, 4, () => randomValue(random, depth));
}

function randomValue(random: Random, depth: number): unknown {
  if (depth > 0 && random.chance(35)) return random.pick([randomDict, randomList])(random, depth - 1);
  return random.pick<unknown>([
    random.pick(STRINGS),
    random.pick(STRINGS),
    random.pick(NUMBERS),
    random.pick([true, false, null]),
  ]);
}

/** The text of a `values.yaml` with two keys of each type, such as `list0` and `list1`. */
export function generateValues(random: Random): string {
  const makers = {
    string: () => random.pick(STRINGS),
    float: () => random.pick(NUMBERS),
    bool: () => random.chance(50),
    list: () => randomList(random, 2),
    dict: () => randomDict(random, 2),
    any: () => randomValue(random, 3),
  };
  const lines = Object.entries(makers).flatMap(([type, make]) =>
    [0, 1].map((index) => `${type}${index}: ${JSON.stringify(make())}\n`),
  );
  return lines.join('');
}
