import { DiagnosticError, fieldAt, type DataMap, type Resource } from '@nx-manifests/core';
import { toBytes } from '@nx-manifests/helm';
import { toDataMap } from '@nx-manifests/workspace';
import type { Root } from '../../declared/root';
import { applicationOf, withDefaults } from './application';
import { Refusal, refuse, Skip } from './faults';
import { Fields } from './fields';
import { generate } from './generate';
import { toValue } from './parameters';
import { Templating } from './templating';

export interface Expansion {
  /** As Argo CD's controller would make them. */
  readonly applications: DataMap[];
  /** From the workspace's root: every file, present or not, that could change them. */
  readonly globs: string[];
  /** Why some or all are missing, in words that follow "skipped, because". */
  readonly skipReason?: string;
}

const TEMPLATE_FIELDS = ['generators', 'template', 'templatePatch', 'goTemplate', 'goTemplateOptions'];
/** These say how and when Applications are updated. Argo CD no longer reads `applyNestedSelectors`. */
const UPDATE_FIELDS = [
  'syncPolicy',
  'strategy',
  'preservedFields',
  'ignoreApplicationDifferences',
  'applyNestedSelectors',
];

/** Throws a `DiagnosticError` for a set that Argo CD would refuse. */
export function expandApplicationSet(root: Root, resource: Resource): Expansion {
  try {
    return expand(root, resource);
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    throw new DiagnosticError({
      code: 'invalid-declaration',
      message: `ApplicationSet '${resource.name}': ${error.message}`,
      location: { file: resource.source, line: resource.line },
    });
  }
}

function expand(root: Root, resource: Resource): Expansion {
  const spec = new Fields(toValue(resource.data().get('spec')), 'spec');
  const globs = new Set<string>();
  const reasons = new Set<string>();

  function unlessSkipped(make: () => DataMap[]): DataMap[] {
    try {
      return make();
    } catch (error) {
      if (!(error instanceof Skip)) throw error;
      reasons.add(error.message);
      return [];
    }
  }

  function applicationsOf(entry: Fields, templating: Templating): DataMap[] {
    return generate(entry, { root, templating, globs }).flatMap(({ template, parameters }) => {
      const merged = withDefaults(template.map, spec.child('template').map);
      return parameters.map((each) =>
        toDataMap(applicationOf(spec, merged, each, templating, toBytes(resource.namespace))),
      );
    });
  }

  const applications = unlessSkipped(() => {
    spec.only([...TEMPLATE_FIELDS, ...UPDATE_FIELDS]);
    for (const key of ['generators', 'template']) if (!spec.has(key)) refuse(`spec.${key} is missing`);
    const templating = new Templating(spec);
    return spec
      .children('generators')
      .flatMap((entry) => unlessSkipped(() => applicationsOf(entry, templating)));
  });
  checkNames(applications);
  return { applications, globs: [...globs], skipReason: [...reasons].join(', and ') || undefined };
}

function checkNames(applications: readonly DataMap[]): void {
  const seen = new Set<string>();
  for (const application of applications) {
    const name = fieldAt(application, 'metadata', 'name');
    if (typeof name !== 'string' || name === '') refuse('it makes an Application without a name');
    if (!/^[a-z\d]([a-z\d.-]{0,251}[a-z\d])?$/.test(name)) {
      const cause = /\{\{|<no value>/.test(name)
        ? 'a parameter is missing'
        : 'Kubernetes refuses such a name';
      refuse(`it makes an Application named '${name}': ${cause}`);
    }
    if (seen.has(name)) refuse(`it makes two Applications named '${name}'`);
    seen.add(name);
  }
}
