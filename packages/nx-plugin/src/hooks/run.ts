import type { PostTasksExecutionContext, Task } from '@nx/devkit';
import { graphRecord, type GraphSummary, type ProjectSummary } from '../plugin/graph-record';
import { normaliseOptions, type PluginOptions } from '../plugin/options';
import { NxCommand } from './command-line';

const NO_GRAPH: GraphSummary = {
  projects: {},
  configurations: {},
  hasOtherPrerequisites: false,
  hostsWithOptions: [],
  givenFiles: [],
};

export interface RenderTask {
  readonly task: Task;
  readonly project: ProjectSummary;
  readonly environment: string;
  readonly terminalOutput: string;
}

/** The parts of a finished Nx command that this plugin needs. */
export class Run {
  readonly root: string;
  readonly targetName: string;
  readonly validateTargetName: string;
  readonly command: NxCommand;
  readonly graph: GraphSummary;
  /** The tasks of all plugins, not only ours. */
  readonly tasks: readonly Task[];
  readonly renders: readonly RenderTask[];
  /** What each task of the target that validates has printed. */
  readonly validationOutputs: readonly string[];

  constructor(
    options: PluginOptions | undefined,
    { workspaceRoot, argv, taskResults }: PostTasksExecutionContext,
  ) {
    this.root = workspaceRoot;
    ({ targetName: this.targetName, validateTargetName: this.validateTargetName } =
      normaliseOptions(options));
    this.command = new NxCommand(argv);
    this.graph = graphRecord.read(workspaceRoot, options) ?? NO_GRAPH;
    const results = Object.values(taskResults);
    this.tasks = results.map(({ task }) => task);
    this.validationOutputs = results
      .filter(({ task }) => task.target.target === this.validateTargetName)
      .map(({ terminalOutput = '' }) => terminalOutput);
    this.renders = results.flatMap(({ task, terminalOutput = '' }) => {
      const project = this.graph.projects[task.target.project];
      const environment = project?.renders[task.target.target];
      return project && environment !== undefined ? { task, project, environment, terminalOutput } : [];
    });
  }

  /** Can be true with no tasks: `nx affected` has none for a deleted app or environment. */
  get concernsUs(): boolean {
    const targets = [...this.command.targets, ...this.tasks.map(({ target }) => target.target)];
    return targets.some((target) => target === this.targetName || target.startsWith(`${this.targetName}-`));
  }

  /** The tasks of the target for all environments. */
  get wholeTasks(): Task[] {
    return this.tasks.filter(({ target }) => target.target === this.targetName);
  }

  /** The environments that the command selects for `manifests`, the target for all environments. */
  get chosenEnvironments(): string[] {
    const { configuration, environments } = this.command;
    const isEnvironment = Object.values(this.graph.projects).some(({ renders }) =>
      Object.values(renders).includes(configuration ?? ''),
    );
    return environments.length > 0 ? environments : isEnvironment ? [configuration!] : [];
  }

  /** Whether the command's own targets include a render in this environment. */
  asksFor(environment: string): boolean {
    const { targets } = this.command;
    const chosen = this.chosenEnvironments;
    const isChosen = chosen.length === 0 || chosen.includes(environment);
    return (
      targets.includes(`${this.targetName}-${environment}`) || (targets.includes(this.targetName) && isChosen)
    );
  }

  get isStrict(): boolean {
    if (this.command.has('--strict')) return true;
    if (this.command.args.some((argument) => /^--(no-strict|strict=false)$/.test(argument))) return false;
    const { projects } = this.graph;
    if (this.tasks.length === 0)
      return Object.values(projects).some(({ strict }) =>
        strict.some((name) => this.command.targets.includes(name)),
      );
    return this.tasks.some(({ target: { project, target, configuration } }) =>
      [target, `${target}:${configuration}`].some((name) => projects[project]?.strict.includes(name)),
    );
  }
}
