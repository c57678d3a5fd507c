import { baseName } from '@nx-manifests/core';
import { toText } from '@nx-manifests/gotemplate';
import { HelmError } from '../error';
import { sourceBytes } from './file';
import { shellPattern } from './glob';

/** Takes a path relative to the chart's folder. */
export type IgnoreRule = (name: string, isDirectory: boolean) => boolean;

const isHiddenTemplate: IgnoreRule = (name) => /^templates\/\.[^/]+$/.test(name);

/**
 * Helm's rules differ from git's. A path is excluded if any rule excludes it, and `!x` excludes everything
 * that is not `x`.
 */
export function parseHelmignore(content: Buffer | undefined, file: string): IgnoreRule {
  const rules = [isHiddenTemplate];
  const lines = content ? toText(sourceBytes(content, file)).split('\n') : [];
  lines.forEach((written, index) => {
    const text = written.trim();
    if (text === '' || text.startsWith('#')) return;
    const rule = parseRule(text);
    if (!rule) {
      throw new HelmError({
        code: 'invalid-helmignore',
        message: text.includes('**') ? "Helm does not allow '**' in .helmignore" : 'malformed pattern',
        location: { file, line: index + 1, lineText: written.trimEnd() },
      });
    }
    rules.push(rule);
  });
  return (name, isDirectory) => rules.some((rule) => rule(name, isDirectory));
}

function parseRule(text: string): IgnoreRule | undefined {
  const isNegated = text.startsWith('!');
  const needsDirectory = text.endsWith('/');
  const pattern = text.slice(isNegated ? 1 : 0, needsDirectory ? -1 : undefined);
  const matches = shellPattern(pattern.replace(/^\//, ''));
  if (!matches || text.includes('**')) return undefined;
  const isAnchored = pattern.includes('/');
  return (name, isDirectory) =>
    isNegated !== ((isDirectory || !needsDirectory) && matches(isAnchored ? name : baseName(name)));
}
