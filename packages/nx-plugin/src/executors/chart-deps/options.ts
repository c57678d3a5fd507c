export interface ChartDepsOptions {
  readonly charts: readonly string[];
  readonly app?: string;
  readonly update?: boolean;
  readonly acceptDigest?: readonly string[];
}
