import type { RenderOptions } from '../../plugin/render-options';

export interface ValidateOptions extends Pick<RenderOptions, 'app' | 'directory' | 'env' | 'strict'> {
  /** The path of the file that stands for the inputs. Only inferred targets have it. */
  readonly digest?: string;
}
