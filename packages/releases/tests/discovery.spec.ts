import { findWorkspaceRoot, Workspace } from '@nx-manifests/workspace';
import {
  chart,
  configMap,
  lines,
  refusalOf,
  writeLinks,
  writeWorkspace,
  type Files,
} from '@nx-manifests/workspace/testing';
import { join } from 'node:path';
import { describeProjects } from '../src/list';
import { selectPlans } from '../src/select';
import { dataOf, render, renderAll } from '../src/testing';

function projectsOf(files: Files) {
  return describeProjects(new Workspace(writeWorkspace(files))).map(
    ({ kind, name, path }) => `${kind} ${name} in ${path}`,
  );
}

const web = { 'web/Chart.yaml': chart('web') };

describe('projects', () => {
  it.each<[string, Files, string[]]>([
    [
      'a chart may lie anywhere, and has the name in its Chart.yaml',
      { 'a/b/c/Chart.yaml': chart('web') },
      ['app web in a/b/c'],
    ],
    [
      'ignored folders are passed over',
      {
        ...web,
        '.gitignore': 'tmp/\r\nbuild-*\r\n',
        'deep/.nxignore': '/old\n!build-kept\n',
        'tmp/a/Chart.yaml': chart('a'),
        'build-1/Chart.yaml': chart('b'),
        'deep/old/Chart.yaml': chart('c'),
        'deep/build-kept/Chart.yaml': chart('kept'),
        'node_modules/d/Chart.yaml': chart('d'),
      },
      ['app kept in deep/build-kept', 'app web in web'],
    ],
    [
      "a chart's charts/ holds no projects, but any other folder of that name does",
      { 'charts/web/Chart.yaml': chart('web'), 'charts/web/charts/db/Chart.yaml': chart('db') },
      ['app web in charts/web'],
    ],
    [
      'exclude takes globs and folders',
      {
        ...web,
        'nx-manifests.yaml': 'exclude: [starters/**, ./old/, "**/fixture"]',
        'starters/Chart.yaml': chart('a'),
        'old/b/Chart.yaml': chart('b'),
        'web/test/fixture/Chart.yaml': chart('c'),
      },
      ['app web in web'],
    ],
    [
      'a chart is a library by its type, or by being used',
      {
        'web/Chart.yaml': chart('web', { dependencies: ['../db'] }),
        'db/Chart.yaml': chart('db'),
        'unused/Chart.yaml': chart('unused', { type: 'library' }),
      },
      ['library db in db', 'library unused in unused', 'app web in web'],
    ],
    [
      'render: true makes a used chart an app as well',
      {
        'web/Chart.yaml': chart('web', { dependencies: ['../db'] }),
        'db/Chart.yaml': chart('db'),
        'db/nx-manifests.yaml': 'render: true',
      },
      ['app db in db', 'app web in web'],
    ],
    [
      'two charts of one name are named after their paths',
      { 'a/web/Chart.yaml': chart('web'), 'b/web/Chart.yaml': chart('Web') },
      ['app a-web in a/web', 'app b-web in b/web'],
    ],
    [
      'an app keeps its name against a library',
      { ...web, 'libs/web/Chart.yaml': chart('web', { type: 'library' }) },
      ['library libs-web in libs/web', 'app web in web'],
    ],
    [
      'a name is made fit for a folder',
      { 'a/Chart.yaml': chart('..\\up: x'), 'b/Chart.yaml': chart('nul') },
      ['app up-x in a', 'app app-nul in b'],
    ],
    [
      'a chart may be the root',
      {
        'Chart.yaml': chart('web'),
        'charts/db/Chart.yaml': chart('db'),
        'nx-manifests.yaml': 'namespace: shop',
      },
      ['app web in .'],
    ],
    [
      'chartless apps lie beside or inside their chart',
      {
        'service/Chart.yaml': chart('service'),
        'service/apps/in/nx-manifests.yaml': 'chart: ../..',
        'out/nx-manifests.yaml': 'chart: ..\\service\\',
        'data/nx-manifests.yaml': '',
        'data/layers/a.yaml': '',
      },
      ['app data in data', 'app out in out', 'library service in service', 'app in in service/apps/in'],
    ],
  ])('%s', (_, files, expected) => expect(projectsOf(files)).toEqual(expected));

  it('are not found again through a link', () => {
    const root = writeWorkspace(web);
    writeLinks(root, { alias: 'web', loop: '.' });
    expect(new Workspace(root).projects.map(({ directory }) => directory)).toEqual(['web']);
  });
});

describe('a broken project', () => {
  const good = { 'good/Chart.yaml': chart('good'), 'good/templates/a.yaml': configMap('a') };
  const outcomesOf = (root: string) =>
    renderAll(root).map(({ app, error }) => `${app}: ${error?.message ?? 'rendered'}`);

  it.each<[Files, string]>([
    [{ 'web/Chart.yaml': 'name: web\n' }, "'version' is required"],
    [{ 'web/nx-manifests.yaml': 'chart: ../gone' }, 'there is no Chart.yaml in gone'],
    [{ 'web/nx-manifests.yaml': '' }, 'this project has nothing to render'],
    [{ 'web/nx-manifests.yml': 'chart: ../good' }, 'the settings file must be named nx-manifests.yaml'],
    [
      { ...web, 'web/nx-manifests.yaml': 'chart: ../good' },
      "'chart' is for apps that have no Chart.yaml of their own",
    ],
    [
      {
        ...web,
        'nx-manifests.yaml': 'environments: { prod: {} }',
        'web/nx-manifests.yaml': 'environments: [prdo]',
      },
      "unknown environment 'prdo'",
    ],
  ])('fails alone: %j', (files, message) => {
    expect(outcomesOf(writeWorkspace({ ...good, ...files }))).toEqual(['good: rendered', `web: ${message}`]);
  });

  it.each(['web/env', 'web/layers', 'web/templates', 'web/values.yaml', 'vendor'])(
    'fails alone where %s is a link out of the workspace',
    (link) => {
      const parent = writeWorkspace({
        'outside/lib/Chart.yaml': chart('lib'),
        'outside/values.yaml': '',
        'repo/good/Chart.yaml': chart('good'),
        'repo/web/Chart.yaml': chart('web', { dependencies: link === 'vendor' ? ['../vendor/lib'] : [] }),
      });
      writeLinks(join(parent, 'repo'), {
        [link]: join(parent, link.endsWith('.yaml') ? 'outside/values.yaml' : 'outside'),
      });
      expect(outcomesOf(join(parent, 'repo'))).toEqual([
        'good: rendered',
        'web: a symbolic link leads out of the workspace',
      ]);
    },
  );

  it('is reported where charts use only each other', () => {
    const root = writeWorkspace({
      'a/Chart.yaml': chart('a', { dependencies: ['../b'] }),
      'b/Chart.yaml': chart('b', { dependencies: ['../a'] }),
    });
    expect(outcomesOf(root)).toEqual([
      "a: dependency 'a' leads back to itself",
      "b: dependency 'b' leads back to itself",
    ]);
  });
});

describe('linkWorkspaceCharts', () => {
  const says = (directory: string, version: string) => ({
    [`${directory}/Chart.yaml`]: chart('common', { type: 'library', version }),
    [`${directory}/templates/_name.tpl`]: `{{ define "origin" }}${directory}{{ end }}`,
  });
  const files = {
    'nx-manifests.yaml': 'linkWorkspaceCharts: true',
    'web/Chart.yaml': chart('web', {
      dependencies: [{ name: 'common', version: '2.x', repository: 'oci://registry.invalid' }],
    }),
    'web/templates/a.yaml': configMap('a', 'origin: {{ include "origin" . }}'),
    ...says('web/charts/common', '2.0.0'),
  };

  it.each<[string, Files, string]>([
    ['reads the workspace chart', says('common', '2.1.0'), 'common'],
    [
      'takes the newest that satisfies',
      { ...says('a', '2.1.0'), ...says('b', '2.10.0'), ...says('c', '3.0.0') },
      'b',
    ],
    ['leaves a dependency that none satisfies', says('common', '3.0.0'), 'web/charts/common'],
    ['is off by default', { ...says('common', '2.1.0'), 'nx-manifests.yaml': '' }, 'web/charts/common'],
  ])('%s', (_, more, origin) => expect(dataOf({ ...files, ...more })).toEqual({ origin }));

  it('does not fall back on an old copy when the chart is broken', () => {
    expect(render({ ...files, 'common/Chart.yaml': 'name: common' }).error).toMatch(
      /'version' is required\n {2}common\/Chart.yaml/,
    );
  });
});

describe('selection', () => {
  const workspace = new Workspace(
    writeWorkspace({
      'nx-manifests.yaml': 'environments: { dev: {}, prod: {} }',
      'apps/api/Chart.yaml': chart('api'),
      'apps/web/Chart.yaml': chart('web', { dependencies: ['../../db'] }),
      'db/Chart.yaml': chart('db'),
    }),
  );

  it('takes names and folders, each once', () => {
    const plans = selectPlans(workspace, {
      apps: ['web', './apps/web/', 'apps/api'],
      environments: ['prod'],
    });
    expect(plans.map(({ outputDirectory }) => outputDirectory)).toEqual([
      'dist/manifests/prod/web',
      'dist/manifests/prod/api',
    ]);
  });

  it.each([
    [{ apps: ['wbe'] }, lines("unknown app 'wbe'", "  did you mean 'web'?", '  known apps: api, web')],
    [
      { environments: ['../staging'] },
      lines("unknown environment '../staging'", '  known environments: dev, prod'),
    ],
    [
      { apps: ['db'] },
      lines(
        "'db' is a library, not an app",
        "  to render a chart that others use, set 'render: true' in its nx-manifests.yaml",
      ),
    ],
  ])('refuses %j', (selection, expected) => {
    expect(refusalOf(() => selectPlans(workspace, selection))).toBe(expected);
  });
});

describe("the workspace's root", () => {
  it.each<[Files, string]>([
    [{ 'repo/nx.json': '{}', 'repo/app/Chart.yaml': '' }, 'repo'],
    [
      { 'repo/.git/HEAD': '', 'repo/app/Chart.yaml': '', 'repo/app/nx-manifests.yaml': 'render: true' },
      'repo',
    ],
    [{ 'repo/nx-manifests.yaml': '', 'repo/app/nx-manifests.yaml': '\uFEFFchart: ../x' }, 'repo'],
    [{ '.git/HEAD': '', 'repo/nx-manifests.yaml': '# chart: no', 'repo/app/Chart.yaml': '' }, 'repo'],
  ])('of %j', (files, expected) => {
    const parent = writeWorkspace(files);
    expect(findWorkspaceRoot(join(parent, 'repo/app'))).toBe(join(parent, expected));
  });
});
