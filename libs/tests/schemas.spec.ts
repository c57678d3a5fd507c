import { Validator } from '@cfworker/json-schema';
import { join } from 'node:path';
import { parse } from 'yaml';
import { ENVIRONMENT_KEYS } from '../../packages/workspace/src/settings/environment-settings';
import { PROJECT_KEYS } from '../../packages/workspace/src/settings/project-settings';
import { WORKSPACE_KEYS } from '../../packages/workspace/src/settings/workspace-settings';
import { readTree } from '../../packages/workspace/src/testing';
import valuesSchema from '../../schemas/common-values.schema.json';
import settingsSchema from '../../schemas/nx-manifests.schema.json';
import { EVERY_VALUE, SCENARIOS } from './scenarios';
import { REPOSITORY } from './testing';

const accepts = (schema: object, text: string) => new Validator(schema, '7').validate(parse(text)).valid;

it('describes exactly the settings that are read', () => {
  expect(new Set(Object.keys(settingsSchema.properties))).toEqual(
    new Set([...WORKSPACE_KEYS, ...PROJECT_KEYS]),
  );
  expect(Object.keys(settingsSchema.definitions.environment.properties)).toEqual(ENVIRONMENT_KEYS);
});

it.each([
  ["environments: {dev: , prod: {extends: dev, apps: ['*']}}", true],
  ['{chart: ../chart, environments: [prod]}', true],
  ['outptu: dist', false],
  ['environments: {prod: {namspace: a}}', false],
  ['engine: go', false],
])('judges the settings %s', (text, isValid) => {
  expect(accepts(settingsSchema, text)).toBe(isValid);
});

it('describes the values that the tests set, and only values that the templates read', () => {
  const described = Object.keys(valuesSchema.properties);
  expect(new Set(described)).toEqual(new Set([...Object.keys(parse(EVERY_VALUE)), 'ports']));
  const words = new Set(
    Object.values(readTree(join(REPOSITORY, 'libs/common/templates')))
      .join()
      .split(/\W+/),
  );
  expect(described.filter((key) => !words.has(key))).toEqual([]);
});

it.each(SCENARIOS)('accepts %s', (_name, values) => {
  expect(accepts(valuesSchema, values)).toBe(true);
});

it.each(['image: {tag: 1.10}', 'replicaCount: many', 'service: {type: Public}'])('refuses %s', (values) => {
  expect(accepts(valuesSchema, values)).toBe(false);
});
