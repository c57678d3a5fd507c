import { toWorkspacePath, UsageError } from '@nx-manifests/core';
import { overridesFromFlags, type Overrides } from '@nx-manifests/workspace';
import { withoutEmptyRoot } from './placement';

/** A flag given once arrives as a string, and as a list otherwise. */
type Repeatable = string | readonly string[];

export const VALUE_OPTIONS = ['values', 'set', 'setString', 'setJson', 'setLiteral', 'setFile'] as const;

export type ValueOptions = Partial<Readonly<Record<(typeof VALUE_OPTIONS)[number], Repeatable>>> & {
  readonly strict?: boolean;
};

export interface RenderOptions extends ValueOptions {
  readonly directory?: string;
  /** In place of `directory`, for an app that a deployer's files declare. */
  readonly app?: string;
  /** Absent for a library. */
  readonly environment?: Repeatable;
  readonly env?: Repeatable;
  /** Only inferred targets have it. */
  readonly renderer?: string;
  readonly links?: readonly string[];
}

/** How a selection names the app of a target. The leading dot keeps a folder from being taken for an app's name. */
export function appOf({ app, directory }: Pick<RenderOptions, 'app' | 'directory'>): string {
  if (directory !== undefined) return `./${directory}`;
  if (app !== undefined) return app;
  throw new UsageError({ code: 'usage', message: "this target needs the option 'directory' or 'app'" });
}

/** The hooks read options that Nx has not checked against the schema. */
export function listOf(value: Repeatable | undefined): string[] {
  return [value ?? []].flat().map(String);
}

export function overridesOf(root: string, options: ValueOptions): Overrides {
  const flags = {
    values: listOf(options.values).flatMap((files) => files.split(',')),
    setFile: listOf(options.setFile),
    set: listOf(options.set),
    setString: listOf(options.setString),
    setJson: listOf(options.setJson),
    setLiteral: listOf(options.setLiteral),
  };
  return overridesFromFlags(flags, (file) => withoutEmptyRoot(toWorkspacePath(root, file)));
}
