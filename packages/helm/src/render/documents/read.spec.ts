import { parseYaml } from '../../yaml';
import { render } from '../../testing';

const documentsOf = (text) => render({ 'app/templates/a.yaml': text }).documents;

it.each([
  ['a: |\n  one\n  two', 'one\ntwo\n'],
  ['a: >\n  one\n  two', 'one two\n'],
  ['a: |+\n  one', 'one\n'],
  ['a: |-\n  one', 'one'],
  ['a: |', ''],
  ['a: |\n  one\n# comment', 'one\n'],
  ['a: one', 'one'],
])('reads %j as a reader of the written file does', (text, value) => {
  const [document] = documentsOf(`${text}\n\n`);
  expect(document.text).toBe(text);
  expect(document.data.get('a')).toBe(value);
  expect(document.data).toEqual(parseYaml(`${text}\n`, { numbers: 'exact' }));
});

it('sorts by the kind that Helm reads, which has no final line break', () => {
  const documents = documentsOf('kind: Service\n---\nkind: |\n  Namespace\n');
  expect(documents.map(({ kind }) => kind)).toEqual(['Namespace', 'Service']);
});

it('accepts a last block that only the final line break makes faulty', () => {
  expect(documentsOf('a: !!int |\n  5\n')[0].data.get('a')).toBe(5n);
});
