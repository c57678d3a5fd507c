import { faultOf } from '../testing';
import { copyValues, mergeValues } from './merge';
import { parseValues } from './read';
import { applySetFlags, type SetFlags } from './set';

const values = (text: string | Buffer) => parseValues(Buffer.from(text), 'values.yaml');
const noFile = () => undefined;

it('merges maps, replaces the rest, keeps nulls and changes no input', () => {
  const [lower, higher] = [values('a: {b: 1, c: 1}\nd: [1]\ne: 1'), values('a: {c: 2}\nd: [2]\ne: null')];
  const before = [lower, higher].map(copyValues);
  const merged = applySetFlags(mergeValues(lower, higher), { setString: ['a.f=x,d[1]=z'] }, noFile);
  expect(merged).toEqual(values('a: {b: 1, c: 2, f: x}\nd: [2, z]\ne: null'));
  expect([lower, higher]).toEqual(before);
});

it.each<[string, string | Buffer, number]>([
  ['a tab indent', 'a:\n\tb: hunter2', 2],
  ['an older encoding', Buffer.from('a: 1\nb: hunter2\xe9', 'latin1'), 2],
  ['plain text', '# comment\nhunter2', 2],
])('locates %s in a values file without quoting it', (_, text, line) => {
  const fault = faultOf(() => values(text));
  expect(fault.location).toMatchObject({ file: 'values.yaml', line });
  expect(JSON.stringify(fault)).not.toContain('hunter2');
});

it.each<[SetFlags, string]>([
  [{ set: ['hunter2'] }, "--set: expected a key, '=' and a value"],
  [
    { set: ['password=a,hunter2'] },
    "--set password: what follows a comma is not a key, '=' and a value; write \\, for a comma within a value",
  ],
  [{ setString: ['a.b={hunter2'] }, "--set-string a.b: a list lacks its closing '}'"],
  [{ setJson: ['a[0]=hunter2'] }, '--set-json a[0]: the value is not JSON'],
  [{ set: ['a=1', 'a.b=hunter2'] }, "--set a.b: what should hold 'b' is already set, and is not a map"],
  [{ setFile: ['a=absent'] }, "--set-file a: there is no file 'absent'"],
])('names the flag and the key, never the value, for %j', (flags, message) => {
  expect(faultOf(() => applySetFlags(new Map(), flags, noFile)).message).toBe(message);
});
