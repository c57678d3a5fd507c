import { ancestorsOf, childPath, isWithin, leadsOutside, once, remembered } from '@nx-manifests/core';
import { readText, TOOL_FOLDERS, type SourceFilter, type Workspace } from '@nx-manifests/workspace';
import { relative, resolve, sep } from 'node:path';
import type { FolderGlob } from '../../plan/inputs';
import { ignoreRulesIn, type IgnoreRule } from './ignore-rule';

export const IGNORE_FILE = '.sourceignore';

const rulesOf = (words: string): (() => IgnoreRule[]) =>
  once(() => ignoreRulesIn(words.replace(/\s+/g, '\n')));

const ALWAYS = rulesOf('.git/ .gitignore .gitmodules .gitattributes');

/** These hold only for a source that has no rule of its own, in any folder. */
const BY_DEFAULT =
  rulesOf(`*.jpg *.jpeg *.gif *.png *.wmv *.flv *.tar.gz *.zip .github/ .circleci/ .travis.yml
  .gitlab-ci.yml appveyor.yml .drone.yml cloudbuild.yaml codeship-services.yml codeship-steps.yml .goreleaser.yml
  .sops.yaml .flux.yaml`);

/** Says which files Flux leaves out of a source, and keeps the places that its answers depend on. */
export class SourceIgnore {
  readonly files = new Set<string>();
  readonly globs: FolderGlob[] = [];
  private readonly own: readonly IgnoreRule[];
  private readonly byFolder = new Map<string, IgnoreRule[]>();

  constructor(
    private readonly workspace: Workspace,
    private readonly filter: SourceFilter = { directory: '.', rules: '' },
  ) {
    this.own = ignoreRulesIn(filter.rules);
  }

  /** The last matching rule decides. Unlike in git, it can keep a file whose folder an earlier rule leaves out. */
  leavesOut(file: string): boolean {
    const steps = this.stepsTo(file);
    const { only } = this.filter;
    if (steps[0] === '..') return false;
    if (this.isLinked(file)) return true;
    if (only && !only.some((folder) => isWithin(steps.join('/'), folder))) return true;
    const rules = this.rulesFor(file, steps.length);
    const last = rules.findLast(({ matches }) => matches(steps));
    if (last) return !last.keeps;
    if (ALWAYS().some(({ matches }) => matches(steps))) return true;
    return rules.length === 0 && BY_DEFAULT().some(({ matches }) => matches(steps)) && !this.hasAnyRule();
  }

  /** Whether a symbolic link is on the way from the source's folder. Flux packs no links, and follows none. */
  isLinked(path: string): boolean {
    const below = [path, ...ancestorsOf(path)].slice(0, this.stepsTo(path).filter(Boolean).length);
    return below.some((step) => step !== '.' && this.workspace.files.entry(step)?.target !== undefined);
  }

  /** The files and links in a folder at any depth, or the file itself. */
  filesAt(path: string): string[] {
    const { files, settings } = this.workspace;
    const entries = files.list(path);
    if (!entries) return files.isFile(path) ? [path] : [];
    return entries.flatMap(({ name, target }) => {
      const each = childPath(path, name);
      if (TOOL_FOLDERS.has(name) || each === settings.output) return [];
      return target === undefined ? this.filesAt(each) : each;
    });
  }

  /** The source's own folder is above the workspace's if the workspace is in a subfolder of its repository. */
  private stepsTo(file: string): string[] {
    const { root } = this.workspace;
    const { directory } = this.filter;
    if (directory === '.') return file.split('/');
    return relative(resolve(root, directory), resolve(root, file)).split(sep);
  }

  /** From the source's folder down to the file's, and then the source's own. */
  private rulesFor(file: string, depth: number): IgnoreRule[] {
    const inside = ancestorsOf(file);
    const written = Array.from({ length: depth }, (_, level) => {
      const up = depth - 1 - level;
      return this.rulesIn(inside[up] ?? '../'.repeat(up - inside.length + 1).slice(0, -1), level);
    });
    return [...written.flat(), ...this.own];
  }

  private rulesIn(folder: string, level: number): IgnoreRule[] {
    return remembered(this.byFolder, folder, () => {
      const file = childPath(folder, IGNORE_FILE);
      const text = readText(this.workspace.files, file);
      // An input outside the workspace turns the cache off, so there only a file that exists counts.
      if (text !== undefined || !leadsOutside(file)) this.files.add(file);
      return ignoreRulesIn(text ?? '').map(({ keeps, matches }) => ({
        keeps,
        matches: (steps) => matches(steps.slice(level)),
      }));
    });
  }

  private readonly hasAnyRule = once((): boolean => {
    const directory = leadsOutside(this.filter.directory) ? '.' : this.filter.directory;
    this.globs.push({ directory, pattern: `**/${IGNORE_FILE}` });
    return this.filesAt(directory)
      .filter((file) => file.endsWith(`/${IGNORE_FILE}`))
      .some((file) => ignoreRulesIn(readText(this.workspace.files, file) ?? '').length > 0);
  });
}
