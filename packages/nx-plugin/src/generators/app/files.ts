import type { Files, NewProject } from '../shared/new-project';
import { filesFrom } from '../shared/template-folders';
import { scalar, schemaComment } from '../shared/yaml-text';

/** The values of a web server that runs unchanged under Kubernetes' restricted pod security standard. */
export function valuesFiles({ name, directory }: NewProject, isChartless: boolean): Files {
  return filesFrom('app/values', {
    name,
    yamlName: scalar(name),
    isChartless,
    schemaComment: schemaComment(directory, 'common-values'),
  });
}

export function templateFiles(name: string): Files {
  return filesFrom('app/template-style', { name });
}

export function layerFiles(name: string): Files {
  return filesFrom('app/layer-style', { name });
}
