import { isArchiveAddress } from '@nx-manifests/downloads';
import { parseConstraint } from '@nx-manifests/helm';
import type { SettingsNode } from './settings-node';
import { readValuesPattern, type ValuesPattern } from './values-pattern';

/** Where a remote chart is published. Without a version, each environment must name one. */
export interface RemoteSetting {
  readonly repository: string;
  readonly name: string;
  readonly version?: string;
}

/** Either `path`, a folder or archive relative to the app, or `remote`. */
export interface ChartSetting {
  readonly path?: string;
  readonly remote?: RemoteSetting;
  readonly node: SettingsNode;
}

/** A path that a project's settings name. It may hold `{env}` and `{app}`. */
export interface ListedPath extends ValuesPattern {
  readonly node: SettingsNode;
  readonly isOptional?: boolean;
}

const REGISTRY_CHART = /^(oci:\/\/[^/]+(?:\/[^:@]+)?)\/([^/:@]+)(?::([^/:@]+))?$/i;
const CHART_NAME = /^[\p{L}\d][\p{L}\d_.+-]*$/u;

export function readChartSetting(node: SettingsNode): ChartSetting {
  if (node.isMap) return { remote: readRemote(node), node };
  const text = node.text();
  if (!/^[a-z][a-z+]+:\/\//i.test(text)) return { path: text.replaceAll('\\', '/'), node };
  if (isArchiveAddress(text)) {
    const file = text
      .replace(/[?#].*/, '')
      .split('/')
      .at(-1)!;
    return { remote: { repository: text, name: file.replace(/\.(tgz|tar\.gz)$/i, ''), version: '*' }, node };
  }
  const [, repository, name = '', tag] = REGISTRY_CHART.exec(text) ?? [];
  if (!repository || !CHART_NAME.test(name)) {
    return node.fail("an address in 'chart' must be oci://HOST/PATH/NAME:VERSION, or that of a .tgz file", [
      'for a chart repository, write chart: { repository: URL, name: NAME, version: VERSION }',
    ]);
  }
  // A tag has `_` for the `+` of a version.
  return { remote: { repository, name, version: tag && readVersion(node, tag.replaceAll('_', '+')) }, node };
}

function readRemote(node: SettingsNode): RemoteSetting {
  const { repository, name, version } = node.fields(['repository', 'name', 'version']);
  if (!repository || !name) return node.fail(`'chart' needs a '${repository ? 'name' : 'repository'}'`);
  if (!/^((https?|oci):\/\/[^/]|@.|alias:.)/i.test(repository.text())) {
    repository.fail(
      "'repository' must be an https://, http:// or oci:// address, or an alias such as @stable",
      ["for a chart in the workspace, write its folder: 'chart: ../../libs/service'"],
    );
  }
  if (isArchiveAddress(repository.text()))
    repository.fail("the address of an archive is written as 'chart: URL', with no name or version");
  if (!CHART_NAME.test(name.text()))
    name.fail("a chart's name may hold only letters, digits, '-', '_', '+' and '.'");
  return {
    repository: repository.text().replace(/\/+$/, ''),
    name: name.text(),
    version: version && readVersion(version),
  };
}

export function readVersion(node: SettingsNode, version = node.text()): string {
  return version !== '' && parseConstraint(version)
    ? version
    : node.fail(`'${version}' is not a version such as 1.2.3, or a range such as ^1.2.0`);
}

export function readListedPath(node: SettingsNode): ListedPath {
  if (/^([a-z][a-z+]+:\/\/|git@)/i.test(node.text()))
    node.fail('this must be a path in the repository, not an address');
  return { ...readValuesPattern(node, 'this path'), node };
}

export function readListedValues(node: SettingsNode | undefined): ListedPath[] {
  return (node?.items() ?? []).map((item) => {
    if (!item.isMap) return readListedPath(item);
    const { path, optional } = item.fields(['path', 'optional']);
    return {
      ...readListedPath(path ?? item.fail("an entry of 'values' needs a 'path'")),
      isOptional: optional?.flag(),
    };
  });
}
