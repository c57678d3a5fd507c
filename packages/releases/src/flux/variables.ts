import { diagnosticOf, once, remembered, type Resource } from '@nx-manifests/core';
import { substituteIn, takesSubstitution, type Resolver } from '@nx-manifests/render';
import type { Field } from '../declared/field';
import { titleOf, type Applied, type Applier } from './applied';
import type { Context } from './context';
import { partsOfVariable } from './secret-parts';
import { storeOf, type Store, type StoredValue } from './stored-values';

const VARIABLE_NAME = /^[_a-z]\w*$/i;
const BAD_NAME = "cannot name a variable: it may hold only letters, digits and '_'";

/** One bad key makes Flux refuse the Kustomization, even if nothing uses it. */
function checkedStore(context: Context, entry: Field): Store {
  const store = storeOf(context, entry);
  const bad = [...store.values.keys()].find((key) => !VARIABLE_NAME.test(key));
  return bad === undefined
    ? store
    : entry.fail(`the key '${bad}' of the ${titleOf(store.found!)} ${BAD_NAME}`);
}

/** The variables of one Kustomization's `postBuild`. ConfigMaps and Secrets are looked up only if a resource needs them. */
export class Variables {
  /** Those that its resources use. It stays undefined if nothing is filled in. */
  used?: Map<string, string>;
  private readonly values = new Map<string, StoredValue | undefined>();
  private readonly stores: () => Store[];

  constructor(
    private readonly context: Context,
    private readonly postBuild: Field,
  ) {
    postBuild.allowOnly(['substitute', 'substituteFrom', 'substituteStrategy']);
    const entries = postBuild.get('substituteFrom').items();
    for (const entry of entries) entry.allowOnly(['kind', 'name', 'optional']);
    this.stores = once(() => entries.map((entry) => checkedStore(context, entry)));
    const inline = postBuild.get('substitute');
    for (const name of inline.keys()) {
      if (!VARIABLE_NAME.test(name)) inline.get(name).fail(`'${name}' ${BAD_NAME}`);
    }
  }

  /** Without any variable, Flux leaves even defaults and escapes as they are. */
  get areActive(): boolean {
    return (
      this.postBuild.get('substituteStrategy').text() === 'Always' ||
      this.postBuild.get('substitute').keys().length > 0 ||
      this.stores().some(({ values, lack }) => values.size > 0 || lack)
    );
  }

  /** A resource with its variables filled in. `inherited` are the secrets that the Kustomization's patches may bring. */
  apply(resource: Resource, applier: Applier, inherited: readonly string[]): Applied {
    const secrets = inherited.filter((secret) => resource.text.includes(secret.split(/\s/)[0]!));
    if (!takesSubstitution(resource) || !this.areActive) return { resource, applier, secrets };
    const used = (this.used ??= new Map());
    const resolve: Resolver = (name, evaluate) => {
      const value = this.valueOf(name);
      if (value) used.set(name, value.text);
      return this.resolveInto(secrets, name, evaluate);
    };
    try {
      return {
        resource: substituteIn(this.context.root.workspace.files, resource, resolve),
        applier,
        secrets,
      };
    } catch (error) {
      return { resource, applier, secrets, fault: diagnosticOf(error) };
    }
  }

  private resolveInto(secrets: string[], name: string, evaluate: Parameters<Resolver>[1]): string {
    const value = this.valueOf(name);
    if (value && this.context.unknowns.reasonIn(value.text)) return value.text;
    const result = evaluate(value?.text);
    // An expression such as `${DOMAIN/./-}` gives a secret another spelling.
    if (value?.secrets.length) secrets.push(...value.secrets, ...partsOfVariable(result));
    return result;
  }

  private valueOf(name: string): StoredValue | undefined {
    return remembered(this.values, name, () => {
      const value = this.find(name);
      return value && { ...value, text: value.text.replaceAll('\n', '') };
    });
  }

  /** `substitute` wins, and then the last entry of `substituteFrom`. */
  private find(name: string): StoredValue | undefined {
    const { applied, unknowns } = this.context;
    const inline = this.postBuild.get('substitute').get(name);
    if (inline.value !== undefined) {
      const text = inline.text();
      return { text, secrets: applied.secrets.filter((secret) => text.includes(secret)) };
    }
    const store = this.stores().findLast(({ values, lack }) => lack || values.has(name));
    if (!store?.lack) return store?.values.get(name)!();
    return { text: unknowns.markFor(`it needs the variable ${name}, and so ${store.lack}`), secrets: [] };
  }
}
