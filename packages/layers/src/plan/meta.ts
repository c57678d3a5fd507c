import { variableName, type Definition, type Keywords } from '../model/document';
import { mapNode } from '../model/node';
import { errorAt } from '../model/position';
import type { LayerLoader } from '../read/loader';

/** The variable that one file in a `meta` folder defines. */
export interface MetaDefinition extends Definition {
  readonly keywords?: Keywords;
}

export function readMeta(loader: LayerLoader, directory: string): MetaDefinition[] {
  return loader.namesIn(directory).map((name) => {
    const path = loader.find(directory, name) as string;
    const { nodes, keywords } = loader.parse(path);
    if (nodes[1]) throw errorAt(nodes[1].at, 'invalid-document', 'a file in meta/ must be a single document');
    const value = nodes[0] ?? mapNode({ file: { path, text: '' }, offset: 0 }, []);
    return { name: variableName(name), at: value.at, value, keywords };
  });
}
