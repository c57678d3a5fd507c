import type { Root } from '../../declared/root';
import type { Templating } from './templating';

/** What the generators of one set share. */
export interface Context {
  readonly root: Root;
  readonly templating: Templating;
  /** Generators add the globs of the files that could change their parameters. */
  readonly globs: Set<string>;
}
