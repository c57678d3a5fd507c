// Helm keeps one list of chart repositories, so a helmfile can use those that another has added.
import { remembered } from '@nx-manifests/core';
import type { Inputs } from '../context/inputs';
import type { Node } from '../yaml/node';
import type { State } from './load-state';

interface Adder {
  readonly state: State;
  readonly inputs: Inputs;
}

const addersByRoot = new WeakMap<object, Adder[]>();

export function noteRepositories(inputs: Inputs, state: State): void {
  if (state.fields.get('repositories').isList)
    remembered(addersByRoot, inputs.root, () => []).push({ state, inputs });
}

export function ownRepository({ fields }: State, name: string): Node | undefined {
  return fields
    .get('repositories')
    .items()
    .findLast((repository) => repository.get('name').rawText() === name);
}

/** From the first helmfile above or before this one that has it. Helm does not list OCI registries. */
export function addedRepository(inputs: Inputs, { environment }: State, name: string): Node | undefined {
  for (const adder of addersByRoot.get(inputs.root) ?? []) {
    const repository = adder.state.environment.name === environment.name && ownRepository(adder.state, name);
    if (!repository || repository.get('oci').flag()) continue;
    inputs.add(adder.inputs);
    return repository;
  }
  return undefined;
}
