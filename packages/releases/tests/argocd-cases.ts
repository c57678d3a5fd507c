// Sources in one repository. The quick tests hold what real Argo CD does with them, and the deployer's test asks it again.
import { chart, configMap, type Files } from '@nx-manifests/workspace/testing';

const valuesChart = (folder: string, override?: string): Files => ({
  [`${folder}/Chart.yaml`]: chart('values'),
  [`${folder}/templates/c.yaml`]: configMap('c', 'values: {{ toJson .Values | quote }}'),
  ...(override !== undefined && { [`${folder}/.argocd-source.yaml`]: override }),
});

export const FILES: Files = {
  ...valuesChart('web'),
  'web/text.txt': 'a,{b}\n',
  'web/a,b.yaml': 'a: 1',
  ...Object.fromEntries(['a', 'b', 'c/d', 'z'].map((name) => [`env/${name}.yaml`, `last: ${name}`])),
  ...valuesChart('updated', 'helm: { parameters: [{ name: tag, value: "12", forcestring: true }] }'),
  ...valuesChart('nulls', 'helm: { parameters: null, valuesObject: { gone: null } }'),
  ...valuesChart('items', 'helm: { parameters: [{ name: b, value: "2" }, { name: c }] }'),
  ...valuesChart('blank', '# nothing\n'),
  ...valuesChart('both'),
  'both/kustomization.yaml': 'resources: []',
  'k3s/helmChart.yaml': configMap('c'),
  'base/kustomization.yaml': 'resources: [d.yaml]',
  'base/d.yaml': `apiVersion: apps/v1
kind: Deployment
metadata: { name: d }
spec:
  selector: { matchLabels: { app: d } }
  template: { spec: { containers: [{ name: a, image: 'nginx:1' }, { name: b, image: redis }] } }
`,
  'overlay/kustomization.yaml': `resources: [../base]
images: [{ name: redis, newName: other }, { name: nginx, newName: redis }]
imageTags: [{ name: nginx, newTag: old }]
replicas: [{ name: d, count: 1 }, { name: d, count: 2 }]
labels: [{ pairs: { first: own } }, { pairs: { second: own } }]
`,
  'part/kustomization.yaml':
    'apiVersion: kustomize.config.k8s.io/v1alpha1\nkind: Component\nnameSuffix: -part',
};

export const LINKS = { 'web/link.yaml': '../env/a.yaml' };

export const parameter = (name: string, value: unknown, forceString?: boolean): object => ({
  name,
  value,
  forceString,
});
export const helm = (options: object, path = 'web'): object => ({ path, helm: options });
export const kustomize = (options: object, path = 'base'): object => ({ path, kustomize: options });

/** A list stands for `sources`. */
export type Sources = object | object[];

export function specOf(sources: Sources, repoURL: string): object {
  const complete = (source: object): object => ({ repoURL, ...source });
  return Array.isArray(sources) ? { sources: sources.map(complete) } : { source: complete(sources) };
}

/** With the values that the chart gets. */
export const VALUES: [Sources, object][] = [
  [{ path: 'updated' }, { tag: '12' }],
  [
    helm({ parameters: [parameter('a', '1')], valuesObject: { gone: 1, kept: 2 } }, 'nulls'),
    { a: 1, kept: 2 },
  ],
  [helm({ parameters: [parameter('a', '1', true), parameter('z', '9')] }, 'items'), { b: '2', c: 9 }],
  [helm({ valueFiles: ['link.yaml', '/env/b.yaml', '/env/a.yaml'] }), { last: 'b' }],
  [helm({ valueFiles: ['/env/{z,c/d}*.yaml'] }), { last: 'z' }],
  [helm({ valuesObject: { '<<': { a: 'b\x85c' } } }), { a: 'b c' }],
  [helm({ valuesObject: {} }, 'both'), {}],
  [kustomize({ forceCommonLabels: true }, 'web'), {}],
];

/** With what is written into the kustomization. */
export const EDITS: [Sources, object][] = [
  [
    kustomize({ images: ['busybox:2'] }, 'overlay'),
    {
      images: [
        { name: 'busybox', newTag: '2' },
        { name: 'nginx', newName: 'redis' },
        { name: 'redis', newName: 'other' },
      ],
      imageTags: [],
    },
  ],
  [kustomize({ replicas: [{ name: 'd', count: 5 }] }, 'overlay'), { replicas: [{ name: 'd', count: 5 }] }],
  [
    kustomize({ commonLabels: { second: 'given' }, labelWithoutSelector: true }, 'overlay'),
    { labels: [{ pairs: { first: 'own', second: 'given' } }, { pairs: { second: 'own' } }] },
  ],
  [kustomize({ commonAnnotations: { a: '"b"' } }), { commonAnnotations: { a: 'b' } }],
  [kustomize({ components: ['../part', '../pa*'] }), { components: ['../part'] }],
];

/** Argo CD refuses these. Each has a part of our message. */
export const REFUSED: [Sources, string][] = [
  [{}, "needs a 'path' or a 'chart'"],
  [[{ path: 'web' }, {}], "'spec.sources[1]' needs a 'path' or a 'chart'"],
  [{ path: 'k3s' }, 'the name helmChart.yaml ends in Chart.yaml'],
  [{ path: 'blank' }, 'refuses an empty override file'],
  [helm({ version: '1.2.3' }), 'is the version of Helm'],
  [helm({ parameters: [parameter('a', 3)] }), 'must be a string, not a whole number'],
  [helm({ valueFiles: ['/env/*'] }), 'gives the folder env/c'],
  [helm({ valueFiles: ['templates'], ignoreMissingValueFiles: true }), 'gives the folder web/templates'],
  [helm({ valueFiles: ['a,b.yaml'] }), 'the comma or quote in its name'],
  [
    [helm({ valueFiles: ['$value/env/a.yaml'], ignoreMissingValueFiles: true }), { ref: 'values' }],
    "no other source has the ref 'value'",
  ],
  [kustomize({ images: ['nginx'] }), 'must give a tag, a digest or another name'],
  [
    kustomize({ commonLabels: { a: 'b' }, labelIncludeTemplates: true }),
    "needs 'labelWithoutSelector: true'",
  ],
  [kustomize({ commonLabels: { first: 'b' }, labelWithoutSelector: true }, 'overlay'), "already has 'first'"],
];
