import { diagnosticOfAny } from '@nx-manifests/core';
import type { Selection } from '@nx-manifests/releases';
import type { ProjectSearch } from '@nx-manifests/workspace';
import { FileEvents } from './file-events';
import { WatchSession, type GivenOptions, type WatchEvent } from './session';

/** This long after the last event, everything is compared with the disk, in case an event was lost. */
const SWEEP_AFTER_MS = 200;

export interface WatchOptions extends Pick<ProjectSearch, 'leftOut'> {
  readonly selection: Selection;
  readonly given?: GivenOptions;
  readonly signal: AbortSignal;
  /** `idle`: the output is up to date, and nothing is under way. */
  readonly onEvent: (event: WatchEvent | { readonly kind: 'idle' }) => void;
}

/** Renders, then renders again what each change affects, until `signal` aborts. */
export async function watchWorkspace(
  root: string,
  { selection, signal, onEvent, leftOut, given }: WatchOptions,
): Promise<void> {
  const session = new WatchSession(root, selection, onEvent, signal, leftOut, given);
  const events = new FileEvents(session.files.root, signal, (error) =>
    onEvent({ kind: 'fault', diagnostic: diagnosticOfAny(error) }),
  );
  try {
    while (!signal.aborted) {
      await session.update();
      // Files may have changed before their folder was watched, so check everything again after adding a
      // watcher.
      if (await events.watch(session.foldersRead())) continue;
      if (!events.hasNews) onEvent({ kind: 'idle' });
      for (let paths = await events.next(); paths.length > 0; paths = await events.next(SWEEP_AFTER_MS)) {
        await session.update(paths);
      }
    }
  } finally {
    await events.close();
  }
}
