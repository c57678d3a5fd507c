import {
  chart,
  configMap,
  lines,
  writeLinks,
  writeWorkspace,
  type Files,
} from '@nx-manifests/workspace/testing';
import { truncateSync } from 'node:fs';
import { join } from 'node:path';
import { dataOf, render } from '../src/testing';

const printing = (expression: string) => configMap('a', `it: {{ ${expression} | quote }}`);
const LISTING = configMap('a', 'it: "{{ range $path, $_ := .Files.Glob "**" }}{{ $path }} {{ end }}"');

describe('.Files', () => {
  const workspace = {
    'nx-manifests.yaml': 'environments: { dev: , prod: }',
    'private.txt': 'private',
    'web/Chart.yaml': chart('web'),
    'web/env/dev/app.conf': 'dev',
    'web/env/prod/app.conf': 'prod',
    'web/values-prod.yaml': '',
    'web/layers/lib/a.yaml': '',
    'web/node_modules/x/index.js': '',
  };

  it("shows only the plan's files", () => {
    expect(dataOf({ ...workspace, 'web/templates/a.yaml': LISTING }, 'web/dev')).toEqual({
      it: 'env/dev/app.conf ',
    });
  });

  it.each([
    ['env/prod/app.conf', "it belongs to another environment, so it is not among this render's inputs"],
    ['values-prod.yaml', "it belongs to another environment, so it is not among this render's inputs"],
    ['layers/lib/a.yaml', 'files in layers/ are not part of the chart'],
    ['node_modules/x/index.js', 'it lies in a folder that Nx does not hash'],
  ])('says why it withholds %s, as does file() in a layer', (name, reason) => {
    expect(
      render({ ...workspace, 'web/templates/a.yaml': printing(`.Files.Get "${name}"`) }, 'web/dev').error,
    ).toContain(reason);
    expect(
      render({ ...workspace, 'web/layers/a.yaml': configMap('a', `it: \${{ file("${name}") }}`) }, 'web/dev')
        .error,
    ).toContain(reason);
  });

  it.each(['../private.txt', 'env/../../private.txt', '/private.txt'])('reads nothing at %s', (name) => {
    expect(dataOf({ ...workspace, 'web/templates/a.yaml': printing(`.Files.Get "${name}"`) })).toEqual({
      it: '',
    });
    expect(
      render({ ...workspace, 'web/layers/a.yaml': configMap('a', `it: \${{ file("${name}") }}`) }).error,
    ).toContain('the app has no such file');
  });

  it("withholds another environment's files in a library that lies inside the app", () => {
    const files = {
      'nx-manifests.yaml': 'environments: { dev: , prod: }',
      'web/Chart.yaml': chart('web', { dependencies: ['./lib'] }),
      'web/templates/a.yaml': LISTING,
      'web/lib/Chart.yaml': chart('lib'),
      'web/lib/values-prod.yaml': '',
    };
    expect(dataOf(files, 'web/dev')).toEqual({ it: 'lib/Chart.yaml ' });
  });

  it.each(['chart: ../..', 'broken: ['])(
    'withholds the files of another app in the same chart, whose settings are %j',
    (settings) => {
      const files = {
        'service/Chart.yaml': chart('service'),
        'service/templates/a.yaml': LISTING,
        'service/apps/web/nx-manifests.yaml': 'chart: ../..',
        'service/apps/other/nx-manifests.yaml': settings,
        'service/apps/other/key.pem': '',
      };
      expect(dataOf(files)).toEqual({ it: 'apps/web/nx-manifests.yaml nx-manifests.yaml ' });
    },
  );

  it('does not show the output to a chart at the root', () => {
    expect(
      dataOf({
        'Chart.yaml': chart('web'),
        'templates/a.yaml': LISTING,
        'dist/manifests/default/web/a.yaml': '',
      }),
    ).toEqual({ it: '' });
  });

  it.each([[[0x61, 0x0d, 0x0a]], [[0xff, 0xfe, 0x61, 0x00]], [[0x00, 0xe9, 0x80]]])(
    'keeps the bytes %j',
    (codes) => {
      const bytes = Buffer.from(codes);
      const files = {
        'web/Chart.yaml': chart('web'),
        'web/data': bytes,
        'web/templates/a.yaml': printing('.Files.Get "data" | b64enc'),
      };
      expect(dataOf(files)).toEqual({ it: bytes.toString('base64') });
    },
  );

  it('refuses a file past the limit of size', () => {
    const root = writeWorkspace({
      'web/Chart.yaml': chart('web'),
      'web/big': '',
      'web/templates/a.yaml': printing('.Files.Get "big" | len'),
    });
    truncateSync(join(root, 'web/big'), 64 * 2 ** 20 + 1);
    expect(render(root).error).toMatch(/the file is larger than the limit of 64 MiB\n {2}web\/big/);
  });
});

describe('symbolic links', () => {
  function linked(links: Record<string, string>, files: Files = {}) {
    const all = {
      'web/Chart.yaml': chart('web'),
      'web/templates/a.yaml': printing('.Files.Get "data/a.txt"'),
      'shared/a.txt': 'shared',
      '../a.txt': 'private',
      ...files,
    };
    const root = join(
      writeWorkspace(
        Object.fromEntries(Object.entries(all).map(([path, content]) => [`repo/${path}`, content])),
      ),
      'repo',
    );
    writeLinks(root, links);
    return root;
  }

  it.each<Record<string, string>>([
    { 'web/data': '../shared' },
    { 'web/data/a.txt': '../../alias', alias: 'shared/a.txt' },
  ])('are followed within the workspace: %j', (links) => {
    expect(dataOf(linked(links))).toEqual({ it: 'shared' });
  });

  it.each<[Record<string, string>, string]>([
    [{ 'web/data': '../..' }, 'web/data'],
    [{ 'web/data/a.txt': '../../../a.txt' }, 'web/data/a.txt'],
    [{ 'web/data/a.txt': '../../alias', alias: '../a.txt' }, 'web/data/a.txt'],
  ])('are refused where they lead out: %j', (links, file) => {
    expect(render(linked(links)).error).toBe(
      lines(
        'web (default): a symbolic link leads out of the workspace',
        `  ${file}`,
        '  move its target into the workspace, or list the link in .helmignore',
      ),
    );
  });

  it('may lead out where .helmignore leaves them out', () => {
    expect(dataOf(linked({ 'web/data': '../..' }, { 'web/.helmignore': 'data' }))).toEqual({ it: '' });
  });

  it.each<[Record<string, string>, string]>([
    [{ 'web/data': '.' }, 'a symbolic link leads to a folder that contains it'],
    [{ 'web/data': '..' }, 'a symbolic link leads to a folder that contains it'],
    [
      { 'web/data': '../shared', 'shared/back': '../web' },
      'a symbolic link leads to a folder that contains it',
    ],
    [{ 'web/data/a.txt': 'a.txt' }, 'a link that leads nowhere'],
  ])('are refused in a loop: %j', (links, message) => expect(render(linked(links)).error).toContain(message));
});
