import { gzipSync } from 'node:zlib';
import { Header } from 'tar';
import { MemoryFileSystem } from '../memory-file-system';
import { chartYaml, faultOf, link, render, renderTexts, type Files } from '../testing';
import { ChartLoader } from './loader';
import { readChartMetadata } from './read-metadata';

function archive(entries: Files): Buffer {
  const blocks = Object.entries(entries).flatMap(([path, content]) => {
    const data = Buffer.from(content);
    const header = Buffer.alloc(512);
    new Header({ path, type: 'File', size: data.length, mode: 0o644 }).encode(header);
    return [header, data, Buffer.alloc(-data.length & 511)];
  });
  return gzipSync(Buffer.concat([...blocks, Buffer.alloc(1024)]), { level: 1 });
}

const helper = (name: string, body: string) => `{{ define "${name}" }}${body}{{ end }}`;
const utf16 = (text: string) => Buffer.from(`\ufeff${text}`, 'utf16le');

const CHAIN = {
  'app/Chart.yaml': chartYaml('app', link('a')),
  'app/templates/out.yaml': 'from: {{ include "b" . }}',
  'a/Chart.yaml': chartYaml('a', link('b')),
  'b/Chart.yaml': chartYaml('b'),
  'b/templates/_b.tpl': helper('b', 'live'),
};
const OLD_B = { 'b/Chart.yaml': chartYaml('b'), 'b/templates/_b.tpl': helper('b', 'old') };
const OLD_FOLDER = Object.fromEntries(
  Object.entries(OLD_B).map(([path, text]) => [`a/charts/${path}`, text]),
);

describe('file:// dependencies', () => {
  it.each<[string, Files]>([
    ['no charts/ folder', {}],
    ['an old archive', { 'a/charts/b-1.0.0.tgz': archive(OLD_B) }],
    ['an old archive under another name', { 'a/charts/copy.tgz': archive(OLD_B) }],
    ['a damaged old archive', { 'a/charts/b-0.9.0.tgz': 'damaged' }],
    ['an old folder', OLD_FOLDER],
  ])('are read in place at any depth, with %s', (_, files) => {
    expect(renderTexts({ ...CHAIN, ...files })).toEqual(['from: live']);
  });

  it('fall back to charts/ where the folder does not exist', () => {
    const files = {
      'a/Chart.yaml': chartYaml('a', 'name: b, version: 1.x, repository: "file://../../gone"'),
    };
    expect(renderTexts({ ...CHAIN, ...files, ...OLD_FOLDER })).toEqual(['from: old']);
  });

  it('keep two charts of one name apart', () => {
    const from = (folder: string) => `name: db, alias: ${folder}, repository: "file://../${folder}"`;
    const texts = renderTexts({
      'app/Chart.yaml': chartYaml('app', from('x'), from('z')),
      'x/Chart.yaml': chartYaml('db'),
      'x/templates/a.yaml': '{{ .Chart.Name }}: 1',
      'z/Chart.yaml': chartYaml('db'),
      'z/templates/a.yaml': '{{ .Chart.Name }}: 2',
    });
    expect(texts).toEqual(['x: 1', 'z: 2']);
  });

  it.each([
    [link('c'), "dependency 'c' is missing: there is no such chart in c", ['chain: app -> a -> c']],
    [link('b', '^2'), "dependency 'b' needs version ^2, but b is 1.0.0", ['chain: app -> a -> b']],
    [link('app'), "dependency 'app' leads back to itself", ['chain: app -> a -> app']],
    [
      'name: c, repository: "file://../b"',
      "dependency 'c' points to b, but that chart is called 'b'",
      ['chain: app -> a -> c'],
    ],
    [
      'name: c, repository: "oci://example.com/charts"',
      "dependency 'c' is missing: it is not in charts/",
      ['chain: app -> a -> c', 'run `nx-manifests deps` to download it'],
    ],
  ])('fail with the chain for { %s }', (dependency, message, notes) => {
    expect(faultOf(() => render({ ...CHAIN, 'a/Chart.yaml': chartYaml('a', dependency) }))).toMatchObject({
      message,
      notes,
      location: { file: 'a/Chart.yaml', line: 5 },
      trail: [{ relation: 'needed by', location: { file: 'app/Chart.yaml', line: 5 } }],
    });
  });
});

describe('ChartLoader', () => {
  it('shares a library between apps until one of its files changes', () => {
    const files = new MemoryFileSystem({
      ...CHAIN,
      'web/Chart.yaml': chartYaml('web', link('b')),
      'solo/Chart.yaml': chartYaml('solo'),
    });
    const loader = new ChartLoader(files);
    const helperOfApp = () => loader.load('app').subcharts[0]?.subcharts[0]?.templates[0];
    const solo = loader.load('solo');
    expect(helperOfApp()?.bytes()).toContain('live');
    expect(loader.load('web').subcharts[0]?.templates[0]).toBe(helperOfApp());

    files.files.set('b/templates/_b.tpl', 'edited');
    loader.forget('b/templates/_b.tpl');
    expect(helperOfApp()?.bytes()).toBe('edited');
    expect(loader.load('solo')).toBe(solo);
  });

  it('notices a linked folder that appears later', () => {
    const files = new MemoryFileSystem({ 'a/Chart.yaml': CHAIN['a/Chart.yaml'], ...OLD_FOLDER });
    const loader = new ChartLoader(files);
    expect(loader.load('a').subcharts).toMatchObject([{ path: 'a/charts/b', isLinked: false }]);
    files.files.set('b/Chart.yaml', chartYaml('b'));
    loader.forget('b/Chart.yaml');
    expect(loader.load('a').subcharts).toMatchObject([{ path: 'b', isLinked: true }]);
  });

  it('takes a stand-in for a remote dependency, and leaves hidden paths out', () => {
    const files = new MemoryFileSystem({
      ...CHAIN,
      'app/Chart.yaml': chartYaml('app', 'name: b, version: 1.x, repository: "https://example.com"'),
      'app/layers/x.yaml': '',
      'app/shown.txt': '',
    });
    const loader = new ChartLoader(files, {
      locateDependency: () => 'b',
      isHidden: (path) => path === 'app/layers',
    });
    expect(loader.load('app')).toMatchObject({ subcharts: [{ path: 'b' }], files: [{ name: 'shown.txt' }] });
  });

  it('reads UTF-16 sources, and keeps the bytes of other files', () => {
    const texts = renderTexts({
      'app/Chart.yaml': utf16(chartYaml('app')),
      'app/values.yaml': utf16('a: b\r\n'),
      'app/data': utf16('x'),
      'app/templates/out.yaml': utf16('{{ .Values.a }}: {{ .Files.Get "data" | b64enc }}'),
    });
    expect(texts).toEqual([`b: ${utf16('x').toString('base64')}`]);
  });

  it('warns of an archive that its range no longer accepts', () => {
    const { warnings } = render({
      'app/Chart.yaml': chartYaml('app', 'name: b, version: 2.x, repository: "https://example.com"'),
      'app/charts/b-1.0.0.tgz': archive(OLD_B),
    });
    expect(warnings).toMatchObject([
      { code: 'dependency-version', location: { file: 'app/Chart.yaml', line: 5 } },
    ]);
  });
});

describe('archives', () => {
  it('are read within archives, and errors name the file inside', () => {
    const inner = archive({ 'b/Chart.yaml': chartYaml('b'), 'b/templates/x.yaml': '\n{{ fail "no" }}' });
    const outer = archive({ 'a/Chart.yaml': chartYaml('a', link('b')), 'a/charts/b.tgz': inner });
    expect(
      faultOf(() => render({ 'app/charts/a.tgz': outer, 'app/charts/_b/Chart.yaml': '' })).location,
    ).toMatchObject({
      file: 'app/charts/a.tgz/a/charts/b.tgz/b/templates/x.yaml',
      line: 2,
    });
  });

  it('read no folder that a file:// dependency in them names', () => {
    const files = {
      'app/charts/a.tgz': archive({
        'a/Chart.yaml': chartYaml('a', 'name: b, version: "*", repository: "file://../../../b"'),
      }),
      'b/Chart.yaml': chartYaml('b'),
      'b/templates/out.yaml': 'from: outside',
    };
    expect(renderTexts(files)).toEqual([]);
  });

  const megabytes = (count: number) => Buffer.alloc(count * 2 ** 20);
  const nested = (depth: number): Buffer =>
    archive({ ...OLD_B, ...(depth > 1 && { 'b/charts/b.tgz': nested(depth - 1) }) });
  const heavy = () =>
    archive({
      ...OLD_B,
      ...Object.fromEntries([...'abcdefghijklmn'].map((name) => [`b/${name}`, megabytes(4)])),
    });

  it.each<[string, () => Buffer, string]>([
    ['a parent folder', () => archive({ ...OLD_B, 'b/../../x': '' }), 'lies outside'],
    ['a parent folder with backslashes', () => archive({ ...OLD_B, 'b\\..\\x': '' }), 'lies outside'],
    ['an absolute path', () => archive({ ...OLD_B, 'b//etc/x': '' }), 'lies outside'],
    ['no top folder', () => archive({ 'Chart.yaml': chartYaml('b') }), 'lies outside'],
    ['a large file', () => archive({ ...OLD_B, 'b/x': megabytes(6) }), 'larger than 5 MiB'],
    [
      'too much in all',
      () => archive({ ...OLD_B, 'b/charts/x.tgz': heavy(), 'b/charts/y.tgz': heavy() }),
      'more than 100 MiB',
    ],
    ['too many archives in one another', () => nested(21), 'nested more than 20 deep'],
    ['two layers of compression', () => gzipSync(archive(OLD_B)), 'compressed twice'],
    ['a missing end', () => archive(OLD_B).subarray(0, 60), 'damaged'],
    ['a Git LFS pointer', () => 'version https://git-lfs.github.com/spec/v1\nsize 9\n', 'Git LFS pointer'],
    ['no tar inside', () => gzipSync('text'.repeat(500)), 'damaged'],
  ])('are refused for %s', (_, content, message) => {
    expect(faultOf(() => render({ 'app/charts/b.tgz': content() })).message).toContain(message);
  });
});

describe('readChartMetadata', () => {
  it('refuses a Chart.yaml past its limit', () => {
    const files = { 'app/Chart.yaml': `${chartYaml('app')}\n# ${'a'.repeat(2 ** 20)}` };
    const refusal = {
      message: 'the file is larger than the limit of 1 MiB',
      location: { file: 'app/Chart.yaml' },
    };
    expect(faultOf(() => render(files))).toMatchObject(refusal);
    expect(faultOf(() => readChartMetadata(new MemoryFileSystem(files), 'app'))).toMatchObject(refusal);
  });

  const read = (files: Files) => readChartMetadata(new MemoryFileSystem(files), '.');

  it('includes requirements.yaml', () => {
    const files = {
      'Chart.yaml': 'name: é\nversion: 1.10',
      'requirements.yaml': 'dependencies: [{name: b}]',
    };
    expect(read(files)).toMatchObject({
      apiVersion: 'v1',
      name: 'é',
      version: '1.1',
      dependencies: [{ name: 'b' }],
    });
  });

  it.each([
    ['name: a\nversion: one', "'version' must be a version such as 1.2.3", 2],
    ['version: 1.0.0', "'name' is required", 1],
    [`${chartYaml('a')}keywords: web`, "'keywords' must be a list", 4],
    [
      chartYaml('a', 'name: b', 'name: c, alias: b'),
      "'dependencies[1]' is a second dependency called 'b'; give it another alias",
      6,
    ],
    [
      chartYaml('a', 'name: b, alias: a.b'),
      "'dependencies[0].alias' may hold only letters, digits, '-' and '_'",
      5,
    ],
  ])('locates the fault in %j', (text, message, line) => {
    expect(faultOf(() => read({ 'Chart.yaml': text }))).toMatchObject({
      message,
      location: { file: 'Chart.yaml', line },
    });
  });
});
