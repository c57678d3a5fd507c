import { childPath } from '@nx-manifests/core';
import { readText, type WorkspaceFiles } from '@nx-manifests/workspace';

export const IGNORE_FILE = '.sourceignore';

/** The YAML files and the folders that Flux leaves out of every source. */
const NEVER_DEPLOYED = `.github/ .circleci/ .travis.yml .gitlab-ci.yml appveyor.yml .drone.yml cloudbuild.yaml
  codeship-services.yml codeship-steps.yml .goreleaser.yml .sops.yaml .flux.yaml`.split(/\s+/);

/** One line of a `.sourceignore`, or of a source's `ignore`. */
export interface SourceRule {
  /** The line starts with `!`. */
  readonly keeps: boolean;
  /** Whether it names the path or a folder above it. A folder's path ends with `/`. */
  readonly matches: (path: string) => boolean;
}

/** What Flux leaves out of a source by the rules of one folder, and by `more`. */
export function sourceRulesAt(files: WorkspaceFiles, folder: string, more = ''): SourceRule[] {
  const ignore = require('ignore') as typeof import('ignore');
  const start = folder === '.' ? 0 : folder.length + 1;
  const ruleOf = (patterns: string[], keeps: boolean): SourceRule => {
    const matcher = ignore({ ignorecase: false }).add(patterns);
    return { keeps, matches: (path) => matcher.ignores(path.slice(start)) };
  };
  const lines = `${readText(files, childPath(folder, IGNORE_FILE)) ?? ''}\n${more}`.split(/\r?\n/);
  return [
    ...(folder === '.' ? [ruleOf(NEVER_DEPLOYED, false)] : []),
    ...lines.filter(Boolean).map((line) => ruleOf([line.replace(/^!/, '')], line.startsWith('!'))),
  ];
}

/** The last matching rule decides. Unlike in git, it can keep a file whose folder an earlier rule leaves out. */
export function isLeftOut(path: string, rules: readonly SourceRule[]): boolean {
  return rules.findLast((rule) => rule.matches(path))?.keeps === false;
}

/** Whether no rule can keep anything in a folder, so that a walk need not enter it. */
export function isWhollyLeftOut(folder: string, rules: readonly SourceRule[]): boolean {
  return folder !== '.' && !rules.some((rule) => rule.keeps) && isLeftOut(`${folder}/`, rules);
}
