import { toText, type ByteString } from '@nx-manifests/helm';
import { refuse } from './faults';
import type { Fields } from './fields';
import { textAt, type GeneratedParameters } from './parameters';

/** One condition of a Kubernetes label selector. */
export type Requirement = (labels: GeneratedParameters) => boolean;

const LABEL_KEY = /^([a-z\d]([a-z\d.-]{0,251}[a-z\d])?\/)?[A-Za-z\d]([\w.-]{0,61}[A-Za-z\d])?$/;
const LABEL_VALUE = /^([A-Za-z\d]([\w.-]{0,61}[A-Za-z\d])?)?$/;

/** A selector of clusters goes to Kubernetes, which takes only values that a label can have. */
export function checkLabelValues(selector: Fields): void {
  const values = [
    ...selector.textMap('matchLabels').values(),
    ...selector.children('matchExpressions').flatMap((each) => each.texts('values')),
  ];
  if (!values.every((value) => LABEL_VALUE.test(value)))
    refuse(`${selector.path} asks for a value that no label can have`);
}

export function requirementsOf(selector: Fields): Requirement[] {
  selector.only(['matchLabels', 'matchExpressions']);
  return [
    ...[...selector.textMap('matchLabels')].map(([key, value]) =>
      requirement(key, 'In', [value], selector.pathOf('matchLabels')),
    ),
    ...selector.children('matchExpressions').map((each) => {
      each.only(['key', 'operator', 'values']);
      return requirement(each.text('key'), each.text('operator'), each.texts('values'), each.path);
    }),
  ];
}

function requirement(key: ByteString, operator: string, values: ByteString[], path: string): Requirement {
  if (!LABEL_KEY.test(key)) refuse(`${path}: '${toText(key)}' is not a valid label key`);
  switch (operator) {
    case 'In':
    case 'NotIn':
      if (values.length === 0) refuse(`${path}: ${operator} needs values`);
      return (labels) => values.some((value) => value === textAt(labels, key)) === (operator === 'In');
    case 'Exists':
    case 'DoesNotExist':
      if (values.length > 0) refuse(`${path}: ${operator} takes no values`);
      return (labels) => labels.has(key) === (operator === 'Exists');
    default:
      return refuse(`${path}: the operator must be In, NotIn, Exists or DoesNotExist`);
  }
}
