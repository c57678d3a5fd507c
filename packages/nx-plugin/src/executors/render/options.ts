import { toWorkspacePath } from '@nx-manifests/core';
import { overridesFromFlags, type Overrides } from '@nx-manifests/workspace';

/** A flag given once arrives as a string, and as a list otherwise. */
type Repeatable = string | readonly string[];

export interface RenderOptions {
  readonly directory: string;
  /** Absent for a library. */
  readonly environment?: string;
  readonly links?: readonly string[];
  readonly values?: Repeatable;
  readonly set?: Repeatable;
  readonly setString?: Repeatable;
  readonly setJson?: Repeatable;
  readonly setLiteral?: Repeatable;
  readonly setFile?: Repeatable;
  readonly strict?: boolean;
}

export function overridesOf(root: string, options: RenderOptions): Overrides {
  const list = (value: Repeatable = []): string[] => [value].flat();
  const flags = {
    values: list(options.values).flatMap((files) => files.split(',')),
    setFile: list(options.setFile),
    set: list(options.set),
    setString: list(options.setString),
    setJson: list(options.setJson),
    setLiteral: list(options.setLiteral),
  };
  return overridesFromFlags(flags, (file) => toWorkspacePath(root, file));
}
