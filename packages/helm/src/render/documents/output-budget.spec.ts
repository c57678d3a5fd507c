import { faultOf, render } from '../../testing';

it.each([
  ['50000 documents', '{{ repeat 20000 "---\\n#\\n" }}'],
  ['2000000 keys and values', 'a: [{{ repeat 700000 "a," }}]'],
  ['4000000 lines and escapes', 'a: 1{{ repeat 1500000 "\\n" }}b: 1'],
])('refuses more than %s over all templates', (limit, text) => {
  const files = Object.fromEntries(['a', 'b', 'c'].map((name) => [`app/templates/${name}.yaml`, text]));
  expect(faultOf(() => render(files))).toMatchObject({
    message: `the output is over the limit of ${limit}`,
    location: { file: 'app/templates/c.yaml' },
  });
});
