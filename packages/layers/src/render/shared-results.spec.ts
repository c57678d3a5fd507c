import fc from 'fast-check';
import { seededRuns } from '../../../../tools/seeded-runs';
import { render, THING, type Tree } from '../testing';

const NAMES = ['a', 'b', 'c', 'd'];

/** A variable uses only those after it, so there is no cycle. */
const definitions = (isComplete: boolean) =>
  fc.record(
    Object.fromEntries(
      NAMES.map((name, index) => {
        const reference = NAMES.slice(index + 1).flatMap((other) => [
          `\${{ ${other}.x }}`,
          `\${{ ${other} }}`,
        ]);
        const leaf = fc.oneof(fc.nat(9), fc.constantFrom('text', ...reference));
        const whole = reference.filter((text) => !text.includes('.x'));
        return [
          name,
          fc.oneof(
            fc.record({ x: leaf, z: leaf }, { requiredKeys: ['x'] }),
            fc.constantFrom('${{ {"x": 0} }}', ...whole),
          ),
        ];
      }),
    ),
    { requiredKeys: isComplete ? NAMES : [] },
  );

test('a document renders the same beside others as alone', () => {
  const specsOf = (tree: Tree) => render(tree).resources.map(({ data }) => data.get('spec'));
  fc.assert(
    fc.property(
      definitions(true),
      fc.array(definitions(false), { minLength: 2, maxLength: 4 }),
      (base, children) => {
        const parent = {
          'base/lib/p.yaml': `$def: ${JSON.stringify(base)}\n${THING}spec: ['\${{ a }}', '\${{ b.x }}']`,
        };
        const documents = children.map((child, index) => ({
          [`app/${index}.yaml`]: `$from: [p]\n$def: ${JSON.stringify(child)}`,
        }));
        expect(specsOf(Object.assign({}, parent, ...documents))).toEqual(
          documents.flatMap((document) => specsOf({ ...parent, ...document })),
        );
      },
    ),
    seededRuns(150),
  );
});

test("a patch's variables follow each target", () => {
  const patch = "$patch: {kind: Thing}\n$def: {own: '${{ resource.metadata.name }}'}\nspec: ${{ own }}";
  const { resources } = render({ 'app/p.yaml': patch }, { resources: [THING, THING.replace('one', 'two')] });
  expect(resources.map(({ data }) => data.get('spec'))).toEqual(['one', 'two']);
});
