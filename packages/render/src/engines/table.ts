import type { ReleaseSource } from '@nx-manifests/workspace';
import type { Engine } from '../plan/engine';
import { builtinEngine } from './builtin';
import { directoryEngine } from './directory';
import { helmEngine } from './helm';
import { kustomizeEngine } from './kustomize';
import { withArtifacts } from './kustomize/in-artifact';

const ENGINES: Record<ReleaseSource['engine'], Engine> = {
  builtin: builtinEngine,
  helm: helmEngine,
  kustomize: withArtifacts(kustomizeEngine),
  directory: directoryEngine,
};

export function engineOf({ engine }: ReleaseSource): Engine {
  return ENGINES[engine];
}
