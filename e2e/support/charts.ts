export function chartYaml(name: string, uses: string[] = [], extra = ''): string {
  const dependencies = uses.map((path) => ({
    name: path.split('/').at(-1),
    version: '*',
    repository: `file://${path}`,
  }));
  return `apiVersion: v2\nname: ${name}\nversion: 1.0.0\ndependencies: ${JSON.stringify(dependencies)}\n${extra}`;
}

export function inheritedLibrary(name: string, uses: string[] = []): string {
  return chartYaml(name, uses, 'type: library\nannotations: { nx-manifests/inherit: "true" }\n');
}

/** A template that shows one value. */
export function configMap(name: string, expression = '.Values.size'): string {
  return `apiVersion: v1\nkind: ConfigMap\nmetadata:\n  name: ${name}\ndata:\n  shown: {{ ${expression} | quote }}\n`;
}

/** web -> platform -> base, api -> base, and solo alone, in dev and prod. */
export const SYSTEM = {
  'nx-manifests.yaml': 'environments: { dev: {}, prod: {} }\n',
  'libs/base/Chart.yaml': inheritedLibrary('base'),
  'libs/base/values.yaml': 'size: small\n',
  'libs/base/templates/_size.tpl': '{{ define "base.size" }}{{ .Values.size }}{{ end }}',
  'libs/platform/Chart.yaml': inheritedLibrary('platform', ['../base']),
  'apps/web/Chart.yaml': chartYaml('web', ['../../libs/platform']),
  'apps/web/templates/config.yaml': configMap('web', 'include "base.size" .'),
  'apps/api/Chart.yaml': chartYaml('api', ['../../libs/base']),
  'apps/api/templates/config.yaml': configMap('api', 'include "base.size" .'),
  'apps/solo/Chart.yaml': chartYaml('solo'),
  'apps/solo/values.yaml': 'size: alone\n',
  'apps/solo/templates/config.yaml': configMap('solo'),
};

export function tasks(apps: string[], environments: string[]): string[] {
  return apps.flatMap((app) => environments.map((environment) => `${app}:manifests-${environment}`)).sort();
}

/** A chart that shows its value `size`. */
export function chartAt(directory: string, name: string, uses: string[] = []): Record<string, string> {
  return {
    [`${directory}/Chart.yaml`]: chartYaml(name, uses),
    [`${directory}/values.yaml`]: 'size: base\n',
    [`${directory}/templates/config.yaml`]: configMap(name),
  };
}

export function nxJson(settings: object = {}): string {
  return JSON.stringify({ plugins: ['nx-manifests/plugin'], analytics: false, ...settings });
}

/** A cached target that copies a file of its project to `dist/<name>`. */
export function copyingTarget(file: string, name: string): object {
  return {
    command: `mkdir -p dist && cp ${file} dist/${name}`,
    cache: true,
    inputs: ['{projectRoot}/**/*'],
    outputs: [`{workspaceRoot}/dist/${name}`],
  };
}
