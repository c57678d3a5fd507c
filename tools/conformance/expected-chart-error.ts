// The rules that turn Helm's complaint about a whole chart into the code and the position that we must report.
import type { Complaint } from './complaint';
import { expectedTemplateError, type ExpectedError } from './expected-template-error';

/**
 * The first match decides. `$1` in a file or a key is the pattern's group. Helm seldom gives a line here.
 * Where a rule has a key, the error must be on that key's line. A mistake in a flag has no file.
 */
const RULES: readonly (readonly [pattern: RegExp, code: string, file?: string, key?: string])[] = [
  [/^failed parsing --set/, 'invalid-set'],
  [/^invalid kube version/, 'invalid-kube-version'],
  [/^could not find template/, 'unknown-template'],
  [/^cannot load values.yaml/, 'invalid-values', 'values.yaml'],
  [/type mismatch on/, 'invalid-values'],
  [/missing in charts\/ directory/, 'missing-dependency', 'Chart.yaml'],
  [/^error unpacking subchart (\S+) .* Chart.yaml file is missing/, 'missing-chart', 'charts/$1'],
  [/^Chart.yaml file is missing/, 'missing-chart', '.'],
  [/^double-star|^syntax error in pattern/, 'invalid-helmignore', '.helmignore'],
  [/^validation: (?:chart\.metadata\.)?(\w+)/, 'invalid-chart', 'Chart.yaml', '$1'],
  [/^cannot load Chart.yaml: .* Metadata\.(\w+)/, 'invalid-chart', 'Chart.yaml', '$1'],
  [/^invalid chart apiVersion/, 'invalid-chart', 'Chart.yaml'],
  [/^library charts/, 'library-chart', 'Chart.yaml'],
  [/^chart requires kubeVersion/, 'kube-version', 'Chart.yaml'],
  [/^cannot load (\S+): error converting YAML/, 'invalid-yaml', '$1'],
  [/^YAML parse error on app\/(\S+): error converting YAML/, 'invalid-rendered-yaml', '$1'],
  [/^YAML parse error on app\/(\S+): error unmarshaling/, 'invalid-resource', '$1'],
  [
    /metaschema|json-pointer|reference cycle|app: (invalid character|EOF)/,
    'invalid-schema',
    'values.schema.json',
  ],
  [/chart\(s\): app: - at/, 'schema-violation', 'values.schema.json'],
  [/chart\(s\): (\w+): - at/, 'schema-violation', 'charts/$1/values.schema.json'],
];

export function expectedChartError(complaint: Complaint, files: Record<string, string>): ExpectedError {
  if (complaint.file)
    return { ...expectedTemplateError(complaint, files[complaint.file]!), file: complaint.file };
  for (const [pattern, code, filePattern, key] of RULES) {
    const match = pattern.exec(complaint.message);
    if (!match) continue;
    const file = filePattern?.replace('$1', match[1] ?? '');
    const line = key
      ? lineOfKey(files[file!]!, key.replace('$1', match[1] ?? ''))
      : Number(/yaml: line (\d+)/.exec(complaint.message)?.[1]);
    return line ? { code, file, line } : { code, file };
  }
  throw new Error(`No rule gives a code for Helm's complaint: ${complaint.message}`);
}

/** 0 if the key is absent. */
function lineOfKey(yaml: string, key: string): number {
  return yaml.split('\n').findIndex((line) => line.startsWith(`${key}:`)) + 1;
}
