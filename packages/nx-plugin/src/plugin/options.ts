import { knownNamesNotes, type Diagnostic } from '@nx-manifests/core';

/** The plugin's options in `nx.json`. */
export interface PluginOptions {
  /** Renders all environments. Each environment's target is this name, a dash and the environment. */
  readonly targetName?: string;
  readonly watchTargetName?: string;
  readonly depsTargetName?: string;
  readonly validateTargetName?: string;
  /** Put before every inferred project's name, where those clash with names that another plugin gives. */
  readonly projectNamePrefix?: string;
  /** Gives the task that writes digests to every app that gains from it, however many apps there are. */
  readonly alwaysDeclare?: boolean;
}

export function normaliseOptions(options: PluginOptions = {}): Required<PluginOptions> {
  const targetName = options.targetName ?? 'manifests';
  return {
    targetName,
    watchTargetName: options.watchTargetName ?? `${targetName}-watch`,
    depsTargetName: options.depsTargetName ?? 'chart-deps',
    validateTargetName: options.validateTargetName ?? `validate-${targetName}`,
    projectNamePrefix: options.projectNamePrefix ?? '',
    alwaysDeclare: options.alwaysDeclare ?? false,
  };
}

/** Warnings, not errors: a plugin's error would stop every Nx command. */
export function unknownOptionWarnings(options: PluginOptions = {}): Diagnostic[] {
  const known = Object.keys(normaliseOptions());
  return Object.keys(options)
    .filter((name) => !known.includes(name))
    .map((name) => ({
      code: 'unused-option',
      message: `the plugin has no option '${name}'`,
      location: { file: 'nx.json' },
      notes: knownNamesNotes(name, 'options', known),
    }));
}
