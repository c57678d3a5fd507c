import { Workspace } from '@nx-manifests/workspace';
import { chart, configMap, writeWorkspace } from '@nx-manifests/workspace/testing';
import { join } from 'node:path';
import { stringify } from 'yaml';
import { catalogOf } from '../src/catalog';
import { dataOf } from '../src/testing';
import { application, catalogIn, REPO, settings, summary, WEB } from './argocd-testing';

const web = (name, spec?) => application(name, { path: 'web' }, spec);
const rootChart = (template, files = {}) => ({
  ...settings(),
  ...WEB,
  'argo/Chart.yaml': chart('argo'),
  'argo/templates/all.yaml': template,
  ...files,
});

describe('Applications of Applications', () => {
  it('are followed through folders and through values', () => {
    const valuesObject = { extra: web('leaf') };
    const files = {
      ...settings(),
      ...WEB,
      'argo/top.yaml': application('top', { path: 'middle' }),
      'middle/app.yaml': application('middle', { path: 'raw', helm: { valuesObject } }),
      'raw/Chart.yaml': chart('raw'),
      'raw/templates/extra.yaml': '{{ .Values.extra }}',
    };
    const parents = catalogIn(files).releases.map(
      ({ name, lineage }) => `${name} < ${lineage?.parent?.name}`,
    );
    expect(parents).toEqual(['argo < undefined', 'top < argo', 'middle < top', 'leaf < middle']);
  });

  it('end at one that manages itself', () => {
    const files = {
      ...settings(),
      ...WEB,
      'argo/self.yaml': application('argo', { path: 'argo' }),
      'argo/web.yaml': web('web'),
    };
    expect(summary(files)).toEqual(['default/argo-root', 'default/argo', 'default/web']);
    expect(summary(rootChart(`${application('argo', { path: 'argo' })}---\n${web('web')}`))).toEqual([
      'default/argo',
      'default/web',
    ]);
  });

  it('name one that manages itself with another source', () => {
    const files = {
      ...settings(),
      'argo/a.yaml': application('a', { path: 'one' }),
      'one/a.yaml': application('a', { path: 'two' }),
      'two/c.yaml': configMap('c'),
    };
    expect(summary(files)).toEqual([
      'default/argo',
      'default/a',
      expect.stringContaining('default/a skipped: it manages itself'),
    ]);
  });

  it('end with an error if each makes up new ones', () => {
    const next = (branch) =>
      application(`${branch}{{ add1 .Values.level }}`, {
        path: 'argo',
        helm: { valuesObject: { level: 'NEXT' } },
      }).replace('NEXT', '{{ add1 .Values.level }}');
    const lines = summary(rootChart(`${next('a')}---\n${next('b')}`));
    expect(lines.join('\n')).toContain('nested more than 50 deep');
    expect(lines.length).toBeLessThan(300);
  });

  it('are one release if two roots reach the same one', () => {
    const releases = ['one', 'two'].map((argocd) => ({ argocd, repository: REPO }));
    const files = { ...settings({}, { releases }), ...WEB, 'one/a.yaml': web('a'), 'two/a.yaml': web('a') };
    expect(summary(files)).toEqual(['default/one', 'default/a', 'default/two']);
  });

  it("follow a git generator's files in a workspace below the repository's root", () => {
    const template = {
      metadata: { name: '{{path.basename}}' },
      spec: { project: 'default', source: { repoURL: REPO, path: '{{path}}' }, destination: {} },
    };
    const spec = {
      generators: [{ git: { repoURL: REPO, revision: 'HEAD', directories: [{ path: 'deploy/apps/*' }] } }],
      template,
    };
    const repository = writeWorkspace({
      '.git/HEAD': '',
      'deploy/nx-manifests.yaml': settings()['nx-manifests.yaml']!,
      'deploy/apps/a/c.yaml': configMap('c'),
      'deploy/argo/set.yaml': stringify({
        apiVersion: 'argoproj.io/v1alpha1',
        kind: 'ApplicationSet',
        metadata: { name: 'set' },
        spec,
      }),
    });
    const [release] = catalogOf(new Workspace(join(repository, 'deploy'))).byName.get('a')!;
    expect(release!.sources).toMatchObject([{ directory: 'apps/a' }]);
    expect(release!.lineage!.globs).toContain('apps/*/**/*');
  });

  it('come from an ApplicationSet', () => {
    const template = {
      metadata: { name: 'web-{{id}}' },
      spec: {
        project: 'default',
        source: { repoURL: REPO, path: 'web', helm: { values: 'id: {{id}}' } },
        destination: { namespace: 'shop' },
      },
    };
    const spec = { generators: [{ list: { elements: [{ id: 'a' }, { id: 'b' }] } }], template };
    const set = stringify({
      apiVersion: 'argoproj.io/v1alpha1',
      kind: 'ApplicationSet',
      metadata: { name: 'set' },
      spec,
    });
    expect(dataOf({ ...settings(), ...WEB, 'argo/set.yaml': set }, 'web-b')).toEqual({ id: 'b' });
  });
});

describe('a root', () => {
  it('has the Applications of its subfolders, unless one of them deploys the subfolder', () => {
    const files = {
      ...settings(),
      ...WEB,
      'argo/team/a.yaml': Buffer.from(`\ufeff${web('a')}`, 'utf16le'),
      'argo/parent.yaml': application('parent', {
        path: 'argo/children',
        directory: { exclude: 'off.yaml' },
      }),
      'argo/children/b.yaml': web('b'),
      'argo/children/off.yaml': web('off'),
    };
    expect(summary(files)).toEqual(['default/argo', 'default/parent', 'default/a', 'default/b']);
  });

  it('fails an Application whose kind is misspelt', () => {
    const files = { ...settings(), 'argo/a.yaml': web('a').replace('Application', 'application') };
    expect(summary(files)).toEqual([
      'default/argo',
      expect.stringContaining("must be written 'Application'"),
    ]);
  });

  it('that is broken or missing leaves the others working', () => {
    const releases = ['bad', 'none', 'good'].map((argocd) => ({ argocd, repository: REPO }));
    const files = { ...settings({}, { releases }), ...WEB, 'bad/a.yaml': 'a: [', 'good/a.yaml': web('a') };
    expect(summary(files)).toEqual([
      'default/bad',
      expect.stringContaining('there is no none'),
      'default/good',
      'default/a',
    ]);
    expect(catalogIn(files).isComplete).toBe(false);
  });
});

describe('environments', () => {
  it("come from {env} in the root's path", () => {
    const files = {
      ...settings({ argocd: 'clusters/{env}' }),
      ...WEB,
      'clusters/README.md': '',
      'clusters/dev/a.yaml': web('a'),
      'clusters/prod/a.yaml': web('a'),
    };
    expect(summary(files)).toEqual(['dev/clusters', 'dev/a', 'prod/clusters', 'prod/a']);
  });

  it("come from a root chart's values files", () => {
    const files = rootChart(web('a'), { 'argo/values-dev.yaml': '', 'argo/values-prod.yaml': '' });
    expect(summary(files)).toEqual(['dev/argo', 'prod/argo', 'dev/a', 'prod/a']);
  });

  it('come from the name, else the cluster, else are default', () => {
    const environments = {
      eu: { cluster: { name: 'in-cluster' } },
      'prod-eu': { cluster: { name: 'far', server: 'https://far.example.com' } },
    };
    const applications = [
      web('a-prod-eu', { destination: { name: 'in-cluster' } }),
      web('b', { destination: { server: 'https://far.example.com/' } }),
      web('c', { destination: { name: 'far' } }),
      web('d', { destination: { server: 'https://kubernetes.default.svc' } }),
      web('e'),
    ];
    const files = {
      ...settings({ names: '{app}-{env}' }, { environments }),
      ...WEB,
      'argo/all.yaml': applications.join('---\n'),
    };
    expect(summary(files)).toEqual([
      'default/argo',
      'prod-eu/a',
      'prod-eu/b',
      'prod-eu/c',
      'eu/d',
      'default/e',
    ]);
  });
});

describe('names', () => {
  const two = (second) => ({
    ...settings(),
    ...WEB,
    'argo/one.yaml': web('a'),
    'argo/two.yaml': second.replace('name: a', 'name: a\n  namespace: other'),
  });

  it('gain the namespace where two are the same', () => {
    expect(summary(two(web('a', { destination: { namespace: 'till' } })))).toEqual([
      'default/argo',
      'default/a.shop',
      'default/a.till',
    ]);
  });

  it('that still clash give an error with both files', () => {
    const files = two(application('a', { path: 'web', helm: { releaseName: 'b' } }));
    expect(summary(files)).toEqual([
      'default/argo',
      expect.stringMatching(/argo\/one.yaml.*argo\/two.yaml/s),
    ]);
  });

  it('cannot leave the output folder', () => {
    expect(summary({ ...settings(), ...WEB, 'argo/a.yaml': web('../../a') })).toEqual([
      'default/argo',
      'default/a',
    ]);
  });
});

describe("a value from the parent's secrets file", () => {
  const withSecret = (template) =>
    rootChart(template, {
      ...settings({}, { values: ['./secrets.yaml'] }),
      'argo/secrets.yaml': 'word: Hunter2-Hunter2',
    });

  it('keeps a child with inline values masked and uncached', () => {
    const inline = application('a', { path: 'web', helm: { values: 'WORD' } }).replace(
      'WORD',
      '"word: {{ .Values.word }}"',
    );
    const { byName } = catalogIn(withSecret(`${inline}---\n${web('b')}`));
    expect(byName.get('a')).toMatchObject([
      { maskedTexts: ['Hunter2-Hunter2'], whyUncached: expect.stringContaining('argo/secrets.yaml') },
    ]);
    expect(byName.get('b')![0]!.whyUncached).toBeUndefined();
  });

  it.each([
    web('WORD'),
    application('a', { path: 'WORD' }),
    application('a', { path: 'web', targetRevision: 'WORD' }),
    application('a', { path: 'web', repoURL: 'https://example.com/WORD' }),
    application('a', { path: 'web', helm: { valueFiles: ['WORD.yaml'] } }),
  ])('enters no name, lineage, fault or reason (%#)', (template) => {
    const { releases, skipped } = catalogIn(withSecret(template.replace('WORD', '{{ .Values.word }}')));
    expect(releases.length + skipped.length).toBe(2);
    expect(JSON.stringify([releases, skipped])).not.toMatch(/hunter2/i);
  });
});

describe('a file of Applications whose name suggests secrets', () => {
  const inline = (name) => application(name, { path: 'web', helm: { values: 'word: Hunter2-Hunter2' } });

  it('makes only its own inline values secret, and not if it is named after its app', () => {
    const { releases } = catalogIn({
      ...settings(),
      ...WEB,
      'argo/secrets.yaml': inline('a'),
      'argo/b.yaml': inline('b'),
      'argo/external-secrets.yaml': inline('external-secrets'),
    });
    expect(releases.filter(({ fault }) => fault)).toEqual([]);
    expect(releases.filter(({ whyUncached }) => whyUncached)).toMatchObject([
      { name: 'a', maskedTexts: ['Hunter2-Hunter2'] },
    ]);
  });
});
