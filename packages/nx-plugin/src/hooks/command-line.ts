/** What an Nx command asks for. Nx gives its task hooks only the raw arguments. */
export class NxCommand {
  readonly args: readonly string[];

  constructor(readonly argv: readonly string[] = []) {
    this.args = argv.slice(2);
  }

  get isAffected(): boolean {
    return this.args[0] === 'affected';
  }

  /** The patterns that limit a `run-many` to some projects. */
  get projects(): string[] {
    return this.args[0] === 'run-many' ? this.listAfter('-p', '--projects') : [];
  }

  get isForAllProjects(): boolean {
    return this.isAffected || (this.args[0] === 'run-many' && this.projects.length === 0);
  }

  get targets(): string[] {
    const flagged = this.listAfter('-t', '--target', '--targets');
    return flagged.length > 0 ? flagged : this.singleTask().slice(0, 1);
  }

  get configuration(): string | undefined {
    const flagged = this.valuesOf('-c', '--configuration').at(-1);
    return flagged ?? (this.has('--prod') ? 'production' : this.singleTask().slice(1).join(':') || undefined);
  }

  /** From `--env` and `--environment`. */
  get environments(): string[] {
    return this.valuesOf('--env', '--environment').flatMap((names) => names.split(','));
  }

  has(...flags: string[]): boolean {
    return this.args.some((argument) => flags.includes(argument.replace(/=(?!false$).*/s, '')));
  }

  /** The value of each `--flag value` and `--flag=value`. */
  valuesOf(...flags: string[]): string[] {
    return this.wordsAfter(flags).flatMap((words) => words.slice(0, 1));
  }

  /** For flags that take several values, separated by spaces or commas. */
  listAfter(...flags: string[]): string[] {
    return this.wordsAfter(flags)
      .flat()
      .flatMap((word) => word.split(/[, ]/));
  }

  private wordsAfter(flags: readonly string[]): string[][] {
    return this.args.flatMap((argument, index) => {
      const [flag = '', ...inline] = argument.split('=');
      if (!flags.includes(flag)) return [];
      const rest = this.args.slice(index + 1);
      const end = rest.findIndex((word) => word.startsWith('-'));
      return [[...(inline.length > 0 ? [inline.join('=')] : []), ...(end < 0 ? rest : rest.slice(0, end))]];
    });
  }

  /** The target and configuration in `nx run web:manifests:prod`, `nx web:manifests` or `nx manifests web`. */
  private singleTask(): string[] {
    const [first = '', ...rest] = this.args;
    if (first === 'run-many' || first === 'affected') return [];
    const words = rest.filter((word) => !word.startsWith('-'));
    const isTask = (word: string): boolean => word.includes(':') && !word.includes('=');
    const task =
      first !== 'run' ? first : rest[0] === words[0] ? rest[0] : (words.find(isTask) ?? words.at(-1));
    const parts = task?.split(':') ?? [];
    return parts.length > 1 ? parts.slice(1) : parts;
  }
}
