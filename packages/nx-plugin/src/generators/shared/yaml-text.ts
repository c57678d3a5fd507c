import { joinPathFragments, offsetFromRoot } from '@nx/devkit';
import { posix } from 'node:path';

export interface ChartReference {
  readonly directory: string;
  readonly name: string;
  readonly version: string;
}

const FIRST_VERSION = '0.1.0';

/** Quoted where Helm, which reads YAML 1.1, would take it for something else, as with `no`. */
export function scalar(text: string): string {
  const { stringify } = require('yaml') as typeof import('yaml');
  return stringify(text, { version: '1.1', singleQuote: true, lineWidth: 0 }).trimEnd();
}

/** The comment that makes an editor complete and check a file in `directory`. */
export function schemaComment(directory: string, schema: 'nx-manifests' | 'common-values'): string {
  const path = joinPathFragments(
    offsetFromRoot(directory),
    `node_modules/nx-manifests/schemas/${schema}.schema.json`,
  );
  return `# yaml-language-server: $schema=${path}\n`;
}

export function relativePath(from: string, to: string): string {
  return posix.relative(`/${from}`, `/${to}`);
}

/** A `Chart.yaml`. `fields` is YAML text that goes before the dependencies. */
export function chartFile(
  { name, directory }: Omit<ChartReference, 'version'>,
  dependencies: readonly ChartReference[],
  fields = '',
): string {
  const entries = dependencies.map(
    (each) => `  - name: ${scalar(each.name)}
    version: ${scalar(`^${each.version}`)}
    repository: ${scalar(`file://${relativePath(directory, each.directory)}`)}
`,
  );
  return `apiVersion: v2
name: ${scalar(name)}
version: ${FIRST_VERSION}
${fields}dependencies:
${entries.join('')}`;
}

/** The line that gives a chartless app a name other than its folder's. */
export function nameSetting({ name, directory }: Omit<ChartReference, 'version'>): string {
  return name === posix.basename(directory) ? '' : `name: ${scalar(name)}\n`;
}
