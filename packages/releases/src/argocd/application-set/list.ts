import type { Context } from './context';
import { readYaml, refuse } from './faults';
import { Fields } from './fields';
import type { GeneratedParameters } from './parameters';

export function listParameters(generator: Fields, { templating }: Context): GeneratedParameters[] {
  generator.only(['elements', 'elementsYaml', 'template']);
  const elements = generator
    .children('elements')
    .map((element) => (templating.isGo ? element.map : plainParameters(element)));
  const path = generator.pathOf('elementsYaml');
  const more = readYaml(generator.text('elementsYaml'), path) ?? [];
  if (!Array.isArray(more)) refuse(`${path} must hold a list`);
  return [...elements, ...more.map((element, index) => new Fields(element, `${path}[${index}]`).map)];
}

/** Without Go templates, an element holds only strings, and a map of strings under `values`. */
function plainParameters(element: Fields): GeneratedParameters {
  return new Map(
    [...element.map.keys()].flatMap((key): [string, string][] =>
      key === 'values'
        ? [...element.textMap(key)].map(([name, text]) => [`values.${name}`, text])
        : [[key, element.text(key)]],
    ),
  );
}
