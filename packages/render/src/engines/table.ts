import type { ReleaseSource } from '@nx-manifests/workspace';
import type { Engine } from '../plan/engine';
import { builtinEngine } from './builtin';
import { helmEngine } from './helm';

const ENGINES: Partial<Record<ReleaseSource['engine'], Engine>> = {
  builtin: builtinEngine,
  helm: helmEngine,
};

export function engineOf({ engine }: ReleaseSource): Engine {
  return ENGINES[engine]!;
}
