import { clusterParameters } from './clusters';
import { matrixParameters, mergeParameters, type RunChild } from './combine';
import type { Context } from './context';
import { refuse, Skip } from './faults';
import { Fields } from './fields';
import { gitParameters } from './git';
import { listParameters } from './list';
import { flatten, type GeneratedParameters } from './parameters';
import { requirementsOf } from './selector';

type Generate = (generator: Fields, context: Context, runChild: RunChild) => GeneratedParameters[];

const GENERATORS: Readonly<Record<string, Generate>> = {
  list: listParameters,
  clusters: clusterParameters,
  git: gitParameters,
  matrix: matrixParameters,
  merge: mergeParameters,
  scmProvider: needing('scmProvider', 'the network'),
  pullRequest: needing('pullRequest', 'the network'),
  plugin: needing('plugin', 'a running service'),
  clusterDecisionResource: needing('clusterDecisionResource', 'a cluster'),
};

/** How many matrix or merge generators may stand around another generator. */
const MAX_DEPTH = 2;

export interface Generated {
  /** The generator's own `template`, which may be empty. */
  readonly template: Fields;
  readonly parameters: readonly GeneratedParameters[];
}

/** Runs one entry of the set's `generators`. At this level, an entry may hold several generators. */
export function generate(entry: Fields, context: Context): Generated[] {
  const kinds = kindsOf(entry);
  if (kinds.length === 0) throw new Skip(`${entry.path} is empty, so Argo CD ignores it`);
  return kinds.map((kind) => ({
    template: entry.child(kind).child('template'),
    parameters: selected(entry, run(kind, entry, context, 0)),
  }));
}

function run(kind: string, entry: Fields, context: Context, depth: number): GeneratedParameters[] {
  return GENERATORS[kind]!(entry.child(kind), context, (child, given = new Map()) => {
    if (depth >= MAX_DEPTH) refuse(`${entry.pathOf(kind)} is nested too deeply: Argo CD allows two levels`);
    const [childKind, another] = kindsOf(child);
    if (!childKind || another) refuse(`${child.path} must hold exactly one generator`);
    const filled = new Fields(context.templating.fill(child.map, given, child.path), child.path);
    // Argo CD takes the selector as it was written, without the given parameters.
    return selected(child, run(childKind, filled, context, depth + 1));
  });
}

function kindsOf(entry: Fields): string[] {
  const kinds = Object.keys(GENERATORS);
  entry.only([...kinds, 'selector']);
  return kinds.filter((kind) => entry.has(kind));
}

function selected(entry: Fields, all: GeneratedParameters[]): GeneratedParameters[] {
  const requirements = requirementsOf(entry.child('selector'));
  if (requirements.length === 0) return all;
  return all.filter((parameters) => {
    const labels = flatten(parameters);
    return requirements.every((holds) => holds(labels));
  });
}

function needing(kind: string, need: string): Generate {
  return () => {
    throw new Skip(`its ${kind} generator needs ${need}`);
  };
}
