import type { ReleaseSource } from '@nx-manifests/workspace';
import type { Engine } from '../plan/engine';
import { builtinEngine } from './builtin';
import { directoryEngine } from './directory';
import { helmEngine } from './helm';
import { kustomizeEngine } from './kustomize';

const ENGINES: Record<ReleaseSource['engine'], Engine> = {
  builtin: builtinEngine,
  helm: helmEngine,
  kustomize: kustomizeEngine,
  directory: directoryEngine,
};

export function engineOf({ engine }: ReleaseSource): Engine {
  return ENGINES[engine];
}
