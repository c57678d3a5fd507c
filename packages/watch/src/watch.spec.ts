import { renderAll } from '@nx-manifests/releases/testing';
import {
  chart,
  configMap,
  readTree,
  writeFiles,
  writeLinks,
  writeWorkspace,
} from '@nx-manifests/workspace/testing';
import fc from 'fast-check';
import { existsSync, mkdirSync, renameSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { setTimeout as delay } from 'node:timers/promises';
import { seededRuns } from '../../../tools/seeded-runs';
import { watchWorkspace } from './watch';

const inherited = { type: 'library', annotations: { 'nx-manifests/inherit': 'true' } };
const shows = (name) => configMap(name, 'shown: {{ print .Values.size (.Files.Get "files/note") | quote }}');

const SYSTEM = {
  'nx-manifests.yaml': 'environments: { dev: {}, prod: {} }\n',
  'libs/base/Chart.yaml': chart('base', inherited),
  'libs/base/values.yaml': 'size: small\n',
  'libs/base/layers/lib/map.yaml': 'apiVersion: v1\nkind: ConfigMap\n',
  'libs/service/Chart.yaml': chart('service', { dependencies: ['../base'] }),
  'libs/service/templates/config.yaml': shows('service'),
  'apps/web/Chart.yaml': chart('web', { dependencies: ['../../libs/base'] }),
  'apps/web/templates/config.yaml': shows('web'),
  'apps/solo/Chart.yaml': chart('solo'),
  'apps/solo/templates/config.yaml': shows('solo'),
  'apps/thin/nx-manifests.yaml': 'chart: ../../libs/service\n',
};

async function startWatching(root, selection = {}) {
  const abort = new AbortController();
  const events = [];
  const done = watchWorkspace(root, {
    selection,
    signal: abort.signal,
    onEvent: (event) => events.push(event),
  });
  const until = async (holds) => {
    for (const deadline = Date.now() + 60_000; !holds(); await delay(10)) {
      if (Date.now() > deadline)
        throw new Error(`the watch did not settle: ${JSON.stringify(events.slice(-3))}`);
    }
  };
  const isIdle = () => events.at(-1)?.kind === 'idle';
  await until(isIdle);
  let round = 0;
  return {
    /** Makes a change, and gives what the watch did about it. */
    async after(change) {
      events.length = 0;
      await change();
      // A file that no render reads: its event comes last, and is followed by an idle report.
      writeFileSync(join(root, `round-${round++}`), '');
      const before = events.length;
      await until(() => events.length > before && isIdle());
      return events
        .flatMap((event) => {
          if (event.kind === 'rendered')
            return `${event.outcome.environment}/${event.outcome.app}${event.outcome.error ? ' failed' : ''}`;
          return ['idle', 'warnings'].includes(event.kind)
            ? []
            : `${event.kind} ${event.directory ?? event.diagnostic.message}`;
        })
        .sort();
    },
    stop: () => (abort.abort(), done),
  };
}

function saveByRename(root, path, content) {
  const file = join(root, path);
  mkdirSync(dirname(file), { recursive: true });
  writeFileSync(join(root, '.save'), content);
  renameSync(join(root, '.save'), file);
}

describe('only the touched pairs are rendered', () => {
  const root = writeWorkspace({ ...SYSTEM, 'shared/note': '!' });
  const output = (path) => readTree(join(root, 'dist/manifests'))[path];
  let watch;
  beforeAll(async () => (watch = await startWatching(root)));
  afterAll(() => watch.stop());

  test.each([
    ['nothing, after its own output', {}, []],
    ['a file outside every chart', { 'docs/notes.md': 'x' }, []],
    ['a save that changes nothing', { 'libs/base/values.yaml': 'size: small\n' }, []],
    ["an app's template", { 'apps/solo/templates/config.yaml': shows('other') }, ['dev/solo', 'prod/solo']],
    [
      "a library's prod values in a new folder",
      { 'libs/base/env/prod/values.yaml': 'size: big' },
      ['prod/thin', 'prod/web'],
    ],
    ['an edit of those', { 'libs/base/env/prod/values.yaml': 'size: huge' }, ['prod/thin', 'prod/web']],
    [
      "the workspace's dev values",
      { 'env/dev/values.yaml': 'size: tiny' },
      ['dev/solo', 'dev/thin', 'dev/web'],
    ],
    [
      'a parent that nobody inherits',
      { 'libs/base/layers/lib/map.yaml': 'apiVersion: v1\nkind: Secret\n' },
      [],
    ],
    [
      'a new prod document',
      { 'apps/web/layers/prod/x.yaml': '$from: [map]\nmetadata: { name: x }' },
      ['prod/web'],
    ],
    [
      'its parent',
      { 'libs/base/layers/lib/map.yaml': SYSTEM['libs/base/layers/lib/map.yaml'] },
      ['prod/web'],
    ],
    [
      'a new dependency',
      { 'apps/solo/Chart.yaml': chart('solo', { dependencies: ['../../libs/base'] }) },
      ['dev/solo', 'prod/solo'],
    ],
    ['a new app', { 'apps/new/nx-manifests.yaml': 'chart: ../../libs/service' }, ['dev/new', 'prod/new']],
    [
      'a deleted app',
      { 'apps/new': null },
      ['removed dist/manifests/dev/new', 'removed dist/manifests/prod/new'],
    ],
  ])('%s', async (_, files, expected) => {
    expect([...new Set(await watch.after(() => writeFiles(root, files)))]).toEqual(expected);
  });

  test('an error keeps the last output, and the next save mends it', async () => {
    const good = output('dev/web/configmap-web.yaml');
    expect(await watch.after(() => saveByRename(root, 'apps/web/values-dev.yaml', 'size: ['))).toEqual([
      'dev/web failed',
    ]);
    expect(output('dev/web/configmap-web.yaml')).toBe(good);
    expect(await watch.after(() => saveByRename(root, 'apps/web/values-dev.yaml', 'size: mended'))).toEqual([
      'dev/web',
    ]);
    expect(output('dev/web/configmap-web.yaml')).toContain('"mended"');
  });

  test('changes made while the settings are broken are not lost', async () => {
    expect(await watch.after(() => saveByRename(root, 'nx-manifests.yaml', 'oops: 1'))).toContain(
      "fault unknown setting 'oops'",
    );
    await watch.after(() => writeFiles(root, { 'apps/web/values-dev.yaml': 'size: meanwhile' }));
    await watch.after(() => saveByRename(root, 'nx-manifests.yaml', SYSTEM['nx-manifests.yaml']));
    expect(output('dev/web/configmap-web.yaml')).toContain('"meanwhile"');
  });

  test('the target of a link is followed', async () => {
    await watch.after(() => writeLinks(root, { 'apps/web/files': '../../shared' }));
    expect(await watch.after(() => saveByRename(root, 'shared/note', '?'))).toEqual(['dev/web', 'prod/web']);
    expect(output('dev/web/configmap-web.yaml')).toContain('"meanwhile?"');
  });

  test('a folder that is replaced by an equal one is still watched', async () => {
    const templates = { 'apps/solo/templates/config.yaml': shows('other') };
    await watch.after(() =>
      [{ 'apps/solo/templates': null }, templates].forEach((files) => writeFiles(root, files)),
    );
    writeFiles(root, { 'apps/solo/templates/config.yaml': shows('third') });
    for (
      let tries = 0;
      tries < 3000 && !existsSync(join(root, 'dist/manifests/prod/solo/configmap-third.yaml'));
      tries++
    )
      await delay(10);
    expect(output('prod/solo/configmap-third.yaml')).toContain('name: third');
  });

  test('a thousand files change at once', async () => {
    const many = Array.from({ length: 1000 }, (_, n) => [
      `apps/solo/templates/${n % 20}/${n}.yaml`,
      configMap(`n${n}`),
    ]);
    await watch.after(() => writeFiles(root, Object.fromEntries(many)));
    expect(Object.keys(readTree(join(root, 'dist/manifests/prod/solo')))).toHaveLength(1001);
  });
});

const word = fc.constantFrom('a', 'b', 'c');
const folder = fc.constantFrom('libs/base', 'libs/service', 'apps/web', 'apps/solo', 'apps/thin');
const writing = (path, content) =>
  fc.tuple(path, fc.option(content, { freq: 4 })).map(([p, c]) => ({ [p]: c }));
const within = (...names) => fc.tuple(folder, fc.constantFrom(...names)).map((parts) => parts.join('/'));
const edit = fc.oneof(
  {
    weight: 4,
    arbitrary: writing(
      within('values.yaml', 'values-prod.yaml', 'env/dev/values.yaml', 'values.qa.yml'),
      word.map((w) => `size: ${w}`),
    ),
  },
  writing(
    fc.constant('env/prod/values.yaml'),
    word.map((w) => `size: ${w}`),
  ),
  writing(within('files/note'), word),
  writing(
    within('templates/extra.yaml'),
    fc.uniqueArray(word, { minLength: 1 }).map((w) => configMap(`{{ .Chart.Name }}-${w.join('')}`)),
  ),
  writing(
    within('layers/lib/map.yaml', 'layers/prod/lib/map.yaml'),
    word.map((w) => `apiVersion: v1\nkind: ConfigMap\ndata: { from: ${w} }`),
  ),
  writing(
    fc.constantFrom('apps/web/layers/doc.yaml', 'apps/thin/layers/prod/doc.yaml'),
    fc.constant('$from: [map]\nmetadata: { name: doc }'),
  ),
  within('env', 'files').map((path) => ({ [path]: null })),
  word.map((w) => ({ [`apps/${w}/nx-manifests.yaml`]: 'chart: ../../libs/service' })),
  word.map((w) => ({ [`apps/${w}`]: null })),
  fc
    .tuple(fc.constantFrom('solo', 'renamed'), fc.subarray(['../../libs/base']))
    .map(([name, dependencies]) => ({ 'apps/solo/Chart.yaml': chart(name, { dependencies }) })),
  writing(
    fc.constant('nx-manifests.yaml'),
    fc.constantFrom(SYSTEM['nx-manifests.yaml'], 'environments: { prod: {}, eu: { extends: prod } }'),
  ),
);

test('after any sequence of edits settles, the output equals a fresh render', async () => {
  const step = fc.record({ files: edit, byRename: fc.boolean(), pause: fc.constantFrom(0, 0, 3, 15, 40) });
  const rounds = fc.array(fc.array(step, { minLength: 2, maxLength: 8 }), { minLength: 3, maxLength: 3 });
  let compared = 0;
  const property = fc.asyncProperty(rounds, async (sequence) => {
    const root = writeWorkspace(SYSTEM);
    const watch = await startWatching(root);
    try {
      for (const steps of sequence) {
        await watch.after(async () => {
          for (const { files, byRename, pause } of steps) {
            const [[path, content]] = Object.entries(files);
            if (byRename && content !== null) saveByRename(root, path, content);
            else writeFiles(root, files);
            if (pause > 0) await delay(pause);
          }
        });
        const fresh = renderAll(root, 'return');
        // A broken app rightly keeps its last output.
        const broken = fresh
          .filter(({ error }) => error)
          .map(({ environment, app }) => `${environment}/${app}/`);
        const actual = Object.entries(readTree(join(root, 'dist/manifests'))).filter(
          ([path]) => !broken.some((prefix) => path.startsWith(prefix)),
        );
        const expected = fresh.flatMap(({ environment, app, files = [] }) =>
          [...files].map(([name, text]) => [`${environment}/${app}/${name}`, text]),
        );
        expect(Object.fromEntries(actual)).toEqual(Object.fromEntries(expected));
        compared += expected.length;
      }
    } finally {
      await watch.stop();
    }
  });
  await fc.assert(property, { ...seededRuns(12), endOnFailure: true });
  expect(compared).toBeGreaterThan(100);
});

test('an unknown app is refused at the start', async () => {
  const options = { selection: { apps: ['wbe'] }, signal: new AbortController().signal, onEvent: () => {} };
  await expect(watchWorkspace(writeWorkspace(SYSTEM), options)).rejects.toThrow("unknown app 'wbe'");
});
