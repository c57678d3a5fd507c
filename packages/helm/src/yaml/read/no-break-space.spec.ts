import { chartYaml, faultOf, render } from '../../testing';

const OUT = 'app/templates/out.yaml';
/** `_` stands for a no-break space. */
const pasted = (text: string) => text.replaceAll('_', '\u00a0');

it.each([
  ['a:_1\nb: 2', 1],
  ['a: 1\nb:_2\nc: 3', 2],
  ['a: 1\nb:_2', 2],
  ['a:\n  b:_1\n  # note\n  c: 2', 2],
  ['a:_\n  b: 1', 1],
  ['a: 1\n"b":_2', 2],
  ['a:\n  - name:_x\n    port: 1', 2],
  ['a:\n- x\n-_y', 3],
  ['a:_1\nb:_2', 1],
  ['a: _\n  b: 1', 1],
  ['a: |_\n  b', 1],
])('is named as the fault in %j', (text, line) => {
  const message = expect.stringContaining('no-break space');
  expect(faultOf(() => render({ 'app/values.yaml': pasted(text) }))).toMatchObject({
    message,
    location: { file: 'app/values.yaml', line },
  });
  expect(JSON.stringify(faultOf(() => render({ [OUT]: pasted(text) })))).toEqual(message);
});

it('is named in Chart.yaml', () => {
  const files = { 'app/Chart.yaml': chartYaml('app').replace('name: ', pasted('name:_')) };
  expect(faultOf(() => render(files))).toMatchObject({
    message: expect.stringContaining('no-break space'),
    location: { file: 'app/Chart.yaml', line: 2 },
  });
});

it.each([
  ['a: |\n  b:_1\nc: [', 'expected a value'],
  ['a:\n  b:_1\nc: "x', 'never closed'],
])('is not blamed for the fault in %j', (text, message) => {
  expect(faultOf(() => render({ 'app/values.yaml': pasted(text) })).message).toContain(message);
});

it.each([
  ['a:\n  b:_1', [2]],
  ['a:\n__b: 1', [2]],
  ['a: 1\nb_: 2', [2]],
  ['a:\n  -_x', [2]],
  ['a: { b: 1, c:_2 }', [1]],
  ['a: |\n  b:_1\n  __c', []],
  ['a: "x\n  b:_1"\n# c:_1', []],
  ['a: Prix:_10_EUR', []],
])('in %j, which can be read, gets a warning on the lines %j', (text, lines) => {
  for (const file of ['app/values.yaml', OUT]) {
    expect(render({ [file]: pasted(text) }).warnings).toMatchObject(
      lines.map((line) => ({ code: 'no-break-space', location: { file, line } })),
    );
  }
});
