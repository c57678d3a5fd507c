import { chart, configMap } from '@nx-manifests/workspace/testing';
import { render } from '../src/testing';

function renderLayer(values: string, layer: string) {
  return render({ 'web/Chart.yaml': chart('web'), 'web/values.yaml': values, 'web/layers/a.yaml': layer });
}

it.each([
  ['1.10', 'app:${{ values.tag }}', 'without its last zeros'],
  ['0123456', 'app:${{ values.tag }}', 'without its leading zero'],
  ['12e3', 'app:${{ values.tag }}', 'in another spelling'],
  ['1.10', '${{ values.tag }}', 'without its last zeros'],
  ['1.10', "${{ ['app', string(values.tag)].join(':') }}", 'without its last zeros'],
])('warns that a layer respells %s in %s', (tag, image, change) => {
  expect(renderLayer(`tag: ${tag}`, configMap('a', `image: ${image}`)).warnings).toEqual([
    expect.stringMatching(
      `the number in 'tag' is printed ${change}[^]*web/values.yaml:1[^]*printed at web/layers/a.yaml:6`,
    ),
  ]);
});

it.each([
  ['tag: "1.10"', 'app:${{ values.tag }}'],
  ['tag: 7304518', 'app:${{ values.tag }}'],
  ['tag: 1.10', 'app:1.1'],
  ['tag: 1.10\nother: 1.1', 'app:${{ values.other }}'],
])('is quiet about %j in %s', (values, image) => {
  const { error, warnings } = renderLayer(values, configMap('a', `image: ${image}`));
  expect([error, warnings]).toEqual([undefined, []]);
});

it("leaves out a chart's resource, and notices its checksum", () => {
  const { files, warnings } = render({
    'web/Chart.yaml': chart('web'),
    'web/templates/a.yaml': configMap('a', 'k: v'),
    'web/templates/b.yaml': configMap('b'),
    'web/templates/d.yaml': `apiVersion: apps/v1
kind: Deployment
metadata: {name: d}
spec:
  template:
    metadata:
      annotations:
        checksum/config: {{ include (print $.Template.BasePath "/a.yaml") . | sha256sum }}`,
    'web/layers/a.yaml': '$patch: {kind: ConfigMap, name: a}\ndata: {k: w}',
    'web/layers/b.yaml': '$patch: {kind: ConfigMap, name: b}\n$delete: true',
  });
  expect(Object.keys(files).sort()).toEqual(['configmap-a.yaml', 'deployment-d.yaml']);
  expect(warnings).toEqual([expect.stringContaining('but not the annotation checksum/config')]);
});

it.each([
  ['gone', 0],
  ['other', 2],
])('gives no template warnings for a resource that is left out (deleting %s)', (name, count) => {
  const { warnings, error } = render({
    'web/Chart.yaml': chart('web'),
    'web/templates/a.yaml': configMap('gone', 'a: "{{ randAlpha 12 }} {{ printf "%s" .Values.unset }}"'),
    'web/templates/b.yaml': configMap('other', 'a: b'),
    'web/layers/a.yaml': `$patch: { kind: ConfigMap, name: ${name} }\n$delete: true\n`,
  });
  expect([error, warnings.length]).toEqual([undefined, count]);
});

it('says that YAML has read a key as a boolean', () => {
  expect(renderLayer('on: a', configMap('a', 'a: ${{ values.on }}')).error).toContain(
    'the key on is read as true; put it in quotes',
  );
});
