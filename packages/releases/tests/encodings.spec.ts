import { chart, configMap, type Files } from '@nx-manifests/workspace/testing';
import { render } from '../src/testing';

const FOLDER = 'my apps/café';
const workspace = {
  'nx-manifests.yaml': 'environments:\n  prod:\n    namespace: shop\n',
  [`${FOLDER}/Chart.yaml`]: chart('web', { dependencies: ['../lib'] }),
  [`${FOLDER}/nx-manifests.yaml`]: 'releaseName: store\n',
  [`${FOLDER}/values.yaml`]: 'a: é\n',
  [`${FOLDER}/values-prod.yaml`]: 'base: &base\n  b: |\n    one\n    two\nmerged:\n  <<: *base\n',
  [`${FOLDER}/templates/a.yaml`]: configMap(
    '{{ .Release.Name }}',
    'a: {{ .Values.a }} {{ .Release.Namespace }}\nb: {{ quote .Values.merged.b }}',
  ),
  [`${FOLDER}/layers/patch.yaml`]: '$patch: { kind: ConfigMap }\n$from: [parent]\n',
  'my apps/lib/Chart.yaml': chart('lib'),
  'my apps/lib/layers/lib/parent.yaml': 'data:\n  c: ü\n',
};
const expected = {
  files: { 'configmap-store.yaml': configMap('store', 'a: "é shop"\nb: |\n  one\n  two\nc: "ü"') },
  warnings: [],
};

const utf16 = (text: string) => Buffer.from(`\uFEFF${text}`, 'utf16le');

describe('files as people save them', () => {
  it.each<[string, (text: string) => string | Buffer]>([
    ['plain', (text) => text],
    ['a byte-order mark', (text) => `\uFEFF${text}`],
    ['CRLF', (text) => text.replaceAll('\n', '\r\n')],
    ['UTF-16LE with CRLF', (text) => utf16(text.replaceAll('\n', '\r\n'))],
    ['UTF-16BE', (text) => utf16(text).swap16()],
    ['no final newline', (text) => text.trimEnd()],
    ['a document marker and a comment', (text) => `# note\n---\n${text}`],
  ])('give the same resources: %s', (_, save) => {
    expect(
      render(Object.fromEntries(Object.entries(workspace).map(([path, text]) => [path, save(text)]))),
    ).toEqual(expected);
  });

  it.each(['', '# nothing\n', '---\n', '\uFEFF'])('may hold only %j', (text) => {
    const names = [
      'values.prod.yaml',
      'templates/b.yaml',
      'layers/b.yaml',
      'layers/meta/b.yaml',
      '../lib/values.yaml',
      '../lib/nx-manifests.yaml',
    ];
    expect(
      render({ ...workspace, ...Object.fromEntries(names.map((name) => [`${FOLDER}/${name}`, text])) }),
    ).toEqual(expected);
  });

  describe.each(['Chart.yaml', 'nx-manifests.yaml', 'values.yaml', 'values-prod.yaml', 'layers/patch.yaml'])(
    '%s',
    (name) => {
      it.each<[Files[string], RegExp]>([
        [Buffer.from('a:\n  b: caf\xe9\n', 'latin1'), /UTF-8/],
        ['a:\n\tb: c\n', /tab/],
      ])('is refused with its line for %j', (content, cause) => {
        const file = `${FOLDER}/${name}`;
        const [message, location] =
          render({ ...workspace, [file]: content }, name === 'Chart.yaml' ? 'café' : 'web').error?.split(
            '\n',
          ) ?? [];
        expect(message).toMatch(cause);
        expect(location).toContain(`${file}:2`);
      });
    },
  );
});
