import { fingerprint, type Data } from '@nx-manifests/core';
import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { data, render } from './testing';

const KUBECTL = join(dirname(process.env.HELM ?? ''), 'kubectl');

const inPod = (pod: string) => `spec: {template: {spec: {${pod}}}}`;
const RESOURCES = [
  `{apiVersion: apps/v1, kind: Deployment, metadata: {name: web-a, labels: {tier: front}},
    spec: {strategy: {type: RollingUpdate, rollingUpdate: {maxSurge: 1}}, template: {spec: {
      volumes: [{name: conf, emptyDir: {}}],
      containers: [{name: app, image: a, command: [node, a.js], livenessProbe: {httpGet: {port: 80}, periodSeconds: 5},
        volumeMounts: [{name: conf, mountPath: /a}, {name: conf, mountPath: /b}]}, {name: proxy, image: b}]}}}}`,
  `{apiVersion: argoproj.io/v1alpha1, kind: Rollout, metadata: {name: web-b}, ${inPod('containers: [{name: web, image: a}]')}}`,
  '{apiVersion: monitoring.coreos.com/v1, kind: PrometheusRule, metadata: {name: rules}, spec: {groups: [{name: a}, {name: b}]}}',
  `{apiVersion: apps/v1, kind: StatefulSet, metadata: {name: db},
    spec: {volumeClaimTemplates: [{metadata: {name: a}, spec: {}}, {metadata: {name: b}, spec: {}}]}}`,
  '{apiVersion: v1, kind: ConfigMap, metadata: {name: conf}, data: {a: b}}',
];

const merge = (body: string) => `{apiVersion: apps/v1, kind: Deployment, metadata: {name: any}, ${body}}`;
const add = (path: string, value: string) => `[{op: add, path: ${path}, value: ${value}}]`;
const LABEL = 'metadata: {labels: {team: a}}';
const LABEL_PATCH = '{apiVersion: v1, kind: Any, metadata: {name: any, labels: {team: a}}}';
const DEPLOYMENT = '{kind: Deployment}';

/** `$patch` and the layer's body, then Kustomize's patch and, where it is written differently, its target. */
const CASES: [string, string, string, string?][] = [
  [DEPLOYMENT, inPod('volumes: null'), merge(inPod('volumes: null'))],
  [
    '{kind: Rollout}',
    inPod('containers: {web: {image: x}}'),
    add('/spec/template/spec/containers/0/image', 'x'),
  ],
  ['{kind: PrometheusRule}', 'spec: {groups: {b: {interval: 1m}}}', add('/spec/groups/1/interval', '1m')],
  [
    '{kind: StatefulSet}',
    'spec: {volumeClaimTemplates: {b: {spec: {storageClassName: s}}}}',
    add('/spec/volumeClaimTemplates/1/spec/storageClassName', 's'),
  ],
  [
    DEPLOYMENT,
    inPod('containers: {app: {volumeMounts: {/a: {readOnly: true}}}}'),
    merge(inPod('containers: [{name: app, volumeMounts: [{mountPath: /a, readOnly: true}]}]')),
  ],
  [
    DEPLOYMENT,
    inPod('volumes: {conf: {persistentVolumeClaim: {claimName: c}}}'),
    merge(inPod('volumes: [{name: conf, emptyDir: null, persistentVolumeClaim: {claimName: c}}]')),
  ],
  [
    DEPLOYMENT,
    inPod('containers: {app: {livenessProbe: {tcpSocket: {port: 80}}}}'),
    merge(inPod('containers: [{name: app, livenessProbe: {httpGet: null, tcpSocket: {port: 80}}}]')),
  ],
  [
    DEPLOYMENT,
    'spec: {strategy: {type: Recreate}}',
    merge('spec: {strategy: {$patch: replace, type: Recreate}}'),
  ],
  [
    DEPLOYMENT,
    inPod("containers: {'*': {tty: true}}"),
    merge(inPod('containers: [{name: app, tty: true}, {name: proxy, tty: true}]')),
  ],
  [
    DEPLOYMENT,
    inPod('containers: {app: {command: !replace [node, b.js]}}'),
    merge(inPod('containers: [{name: app, command: [node, b.js]}]')),
  ],
  ['{kind: ConfigMap}', 'data: {port: 8080}', add('/data/port', "'8080'")],
  ['{kind: Rollout}', 'spec: {paused: !literal null}', add('/spec/paused', 'null')],
  [DEPLOYMENT, '$delete: true', merge('$patch: delete')],
  ["{kind: '*'}", LABEL, LABEL_PATCH, "{kind: '.*'}"],
  ["{kind: '*', name: 'web-*'}", LABEL, LABEL_PATCH, "{name: 'web-.*'}"],
  ["{kind: '*', labels: {tier: front}}", LABEL, LABEL_PATCH, '{labelSelector: tier=front}'],
];

function kustomize(patch: string, target: string): Data[] {
  const folder = mkdtempSync(join(tmpdir(), 'kustomize-'));
  try {
    writeFileSync(join(folder, 'all.yaml'), RESOURCES.map((text) => `---\n${text}\n`).join(''));
    writeFileSync(join(folder, 'patch.yaml'), `---\n${patch}\n`);
    writeFileSync(
      join(folder, 'kustomization.yaml'),
      `resources: [all.yaml]\npatches: [{path: patch.yaml, target: ${target}}]\n`,
    );
    return execFileSync(KUBECTL, ['kustomize', folder], { encoding: 'utf8' })
      .split(/^---\n/m)
      .map(data);
  } finally {
    rmSync(folder, { recursive: true });
  }
}

test.each(CASES.map(([selector, body, patch, target = selector]) => [selector, body, patch, target]))(
  '%s with %s gives what Kustomize gives',
  (selector, body, patch, target) => {
    const { resources, warnings } = render(
      { 'app/p.yaml': `$patch: ${selector}\n${body}` },
      { resources: RESOURCES },
    );
    const ours = resources.map((resource) => fingerprint(resource.data)).sort();
    expect([ours, warnings]).toEqual([kustomize(patch, target).map(fingerprint).sort(), []]);
    expect(ours).not.toEqual(RESOURCES.map(data).map(fingerprint).sort());
  },
);
