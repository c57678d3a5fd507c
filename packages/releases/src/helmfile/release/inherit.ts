import { knownNamesNotes, type Diagnostic } from '@nx-manifests/core';
import { mergeFields } from '../state/merge';
import type { Node } from '../yaml/node';

const EXCEPTIONS = ['labels', 'values', 'valuesTemplate', 'set', 'setTemplate', 'setString', 'secrets'];

/** A release with all that it inherits from the helmfile's `templates`. */
export function withTemplates(state: Node, release: Node): Node {
  const own = inheritList(release);
  const written = state.get('defaultInherit');
  const defaults = (written.isList ? written.items() : [written])
    .filter((name) => !own.some((item) => templateName(item) === name.text().trim()))
    .map((name) => name.with(new Map([['template', name]])));
  return inheriting(state.get('templates'), release, [...defaults, ...own], []);
}

function inheriting(templates: Node, heir: Node, list: readonly Node[], chain: readonly string[]): Node {
  const inherited = list.filter(templateName).map((item) => {
    const name = templateName(item);
    if (chain.includes(name)) item.fail(`templates inherit in a cycle: ${[...chain, name].join(' -> ')}`);
    const template =
      templates.entries().get(name) ??
      item.fail(
        `there is no template '${name}'`,
        ...knownNamesNotes(name, 'templates', [...templates.entries().keys()]),
      );
    const except = item.get('except').texts();
    if (except.some((key) => !EXCEPTIONS.includes(key)))
      item.get('except').fail(`'except' takes only ${EXCEPTIONS.join(', ')}`);
    const whole = inheriting(templates, template, inheritList(template), [...chain, name]);
    return whole.with(new Map([...whole.entries()].filter(([key]) => !except.includes(key))));
  });
  return [...inherited, heir].reduce((lower, higher) => mergeFields(lower, higher, 'join'));
}

function inheritList(release: Node): readonly Node[] {
  const list = release.get('inherit');
  return list.isMap ? [list] : list.items();
}

function templateName(item: Node): string {
  return item.get('template').text().trim();
}

/** For a release that is installed although it says that it is not. */
export function lostSwitchWarnings(written: Node, merged: Node): Diagnostic[] {
  const installed = written.get('installed');
  if (!installed.isPresent || !installed.isBlank || merged.get('installed').isBlank) return [];
  const message = "'installed: false' has no effect: in Helmfile, false does not override an inherited true";
  return [{ code: 'ignored-field', message, location: installed.location }];
}
