// Derives what Kubernetes accepts from two npm packages, as one JSON file for each API group.
// `@kubernetes/client-node` has the newest fields, the number formats and each kind's scope.
// `kubernetes-models` has the enumerations, the quantities and the API versions that were since removed.
// packages/kubernetes/src/schema/built-in.ts reads the result, and describes its format.
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';

const modules = join(import.meta.dirname, '../node_modules');
const CLIENT = join(modules, '@kubernetes/client-node/dist/gen');
const MODELS = ['kubernetes-models', '@kubernetes-models/apimachinery'].map((name) => join(modules, name));

/** Their licences go with the derived files. */
export const SCHEMA_SOURCES = ['node_modules/@kubernetes/client-node', 'node_modules/kubernetes-models'];

/** The types that are no objects in JSON, by the ends of their names. */
const SCALARS = [
  [/ResourceQuantity$/, 'quantity'],
  [/IntOrString$/, 'int-or-string'],
  [/MetaV1(Micro)?Time$/, 'date-time'],
  [/(RawExtension|FieldsV1|JSON|JSONSchemaPropsOr\w+|CustomResourceSubresourceStatus)$/, 'any'],
];

const read = (...path) => readFileSync(join(...path), 'utf8');
const referenceIn = (type) => /#(\w+)$/.exec(type)?.[1];

/** Each of the two packages is read into `types`, with their fields by name, and `kinds`, by `apiVersion/kind`. */
function readModels() {
  const [types, kinds] = [new Map(), new Map()];
  const files = MODELS.flatMap((folder) =>
    readdirSync(folder, { recursive: true })
      .filter((file) => file.endsWith('.d.ts') && !/_schemas|node_modules/.test(file))
      .map((file) => join(folder, file)),
  );
  for (const file of files.sort()) {
    const text = read(file).replace(/^\s*\/?\*.*$/gm, '');
    const [, own, body] = /^export interface (\w+)[^{]*\{(.*?)^\}/ms.exec(text) ?? [];
    if (!own) continue;
    const name = /\bas IIoK8s(\w+)/.exec(text)[1];
    // A StatefulSet's claim templates are the one type that is written out in place.
    const flat = body
      .replace(/("volumeClaimTemplates"\?: )Array<\{.*?\}>/s, '$1Array<IIoK8sApiCoreV1PersistentVolumeClaim>')
      .replace(/\{\s*\[key: string\]: ([^;]*);\s*\}/g, 'Map<$1>');
    const fields = new Map();
    for (const [, key, optional, type] of flat.matchAll(/"([^"]+)"(\??): ([^;]*);/g)) {
      fields.set(key, {
        type: modelType(type.replace(new RegExp(`\\b${own}\\b`), `IIoK8s${name}`)),
        isRequired: !optional,
      });
    }
    const [apiVersion, kind] = ['apiVersion', 'kind'].map((key) => /^=([^|]+)$/.exec(fields.get(key)?.type));
    if (apiVersion && kind && fields.has('metadata') && !kind[1].endsWith('List')) {
      kinds.set(`${apiVersion[1]}/${kind[1]}`, { type: name });
      for (const key of ['apiVersion', 'kind']) fields.set(key, { type: 'string' });
    }
    types.set(name, fields);
  }
  return { types, kinds };
}

function modelType(text) {
  const [, container, inner] = /^(Array|Map)<(.*)>$/s.exec(text) ?? [];
  if (container) return (container === 'Array' ? '[]' : '{}') + modelType(inner);
  if (text.startsWith('"')) return `=${text.replaceAll('"', '').replaceAll(' | ', '|')}`;
  if (!text.startsWith('IIoK8s')) return text;
  return SCALARS.find(([ending]) => ending.test(text))?.[1] ?? `#${text.slice('IIoK8s'.length)}`;
}

function readClient() {
  const [types, kinds] = [new Map(), new Map()];
  for (const file of readdirSync(join(CLIENT, 'models')).filter((name) => /V\d.*\.js$/.test(name))) {
    const name = file.slice(0, -'.js'.length);
    const attributes = /\.attributeTypeMap = (\[.*\]);/s.exec(read(CLIENT, 'models', file))[1];
    const declaration = read(CLIENT, 'models', `${name}.d.ts`);
    const fields = JSON.parse(attributes).map(({ name: property, baseName, type, format }) => [
      baseName,
      { type: clientType(type, format), isRequired: declaration.includes(`    '${property}': `) },
    ]);
    types.set(name, new Map(fields));
  }
  for (const file of readdirSync(join(CLIENT, 'apis')).filter((name) => /V\d.*Api\.js$/.test(name))) {
    for (const method of read(CLIENT, 'apis', file).split('    async ')) {
      // Only a collection's own path counts, and not that of a subresource such as `eviction`.
      const path = /localVarPath = '\/apis?\/((?:[^/]+\/)?v\d\w*)(\/namespaces\/\{namespace\})?\/\w+'/.exec(
        method,
      );
      const type = /serialize\(body, "(\w+)"/.exec(method)?.[1];
      if (!method.startsWith('create') || !path || !type) continue;
      const kind = type.replace(/^.*?V\d+((alpha|beta)\d+)?/, '');
      kinds.set(`${path[1]}/${kind}`, { type, isNamespaced: path[2] !== undefined });
    }
  }
  return {
    types,
    kinds,
    version: /OpenAPI spec version: release-([\d.]+)/.exec(read(CLIENT, 'models/V1Pod.js'))[1],
  };
}

function clientType(text, format) {
  const [, item, entry] = /^Array<(.*)>$|^\{ \[key: string\]: (.*); \}$/.exec(text) ?? [];
  if (item ?? entry) return (item ? '[]' : '{}') + clientType(item ?? entry, format);
  if (/V\d/.test(text)) return `#${text}`;
  return text === 'Date' ? 'date-time' : format && format !== 'double' ? format : text;
}

/** Walks both packages' kinds side by side, to learn which of the client's types each model is. */
function pairTypes(models, client) {
  const pairs = new Map();
  function pair(model, twin) {
    if (!model || !twin || pairs.has(model)) return;
    pairs.set(model, twin);
    for (const [key, { type }] of models.types.get(model)) {
      pair(referenceIn(type), referenceIn(client.types.get(twin).get(key)?.type));
    }
  }
  for (const [key, { type }] of models.kinds) pair(type, client.kinds.get(key)?.type);
  return pairs;
}

/** A field of either package is accepted. It is required only if both say so. */
function mergedFields(older, newer, nameOf) {
  const keys = new Set([...(older?.keys() ?? []), ...(newer?.keys() ?? [])]);
  return [...keys].map((key) => {
    const [model, twin] = [older?.get(key), newer?.get(key)];
    const isRequired = (!older || model?.isRequired) && (!newer || twin?.isRequired);
    const isVague = !model || (twin && /^(\W\W)?(number|string)$/.test(model.type));
    const type = isVague ? twin.type.replace(/#(\w+)$/, (_, name) => `#${nameOf(name)}`) : model.type;
    return [key, (isRequired ? '!' : '') + type];
  });
}

/** The text of each file, by its name. */
export function kubernetesSchemas() {
  const [models, client] = [readModels(), readClient()];
  const pairs = pairTypes(models, client);
  const modelNames = new Map([...pairs].map(([model, twin]) => [twin, model]));
  const nameOf = (twin) => modelNames.get(twin) ?? twin;
  const scopes = new Map([...client.kinds].map(([key, kind]) => [key.split('/').at(-1), kind.isNamespaced]));

  function addType(types, name) {
    if (!name || name in types) return;
    const fields = mergedFields(models.types.get(name), client.types.get(pairs.get(name) ?? name), nameOf);
    types[name] = Object.fromEntries(fields);
    for (const [, type] of fields) addType(types, referenceIn(type));
  }

  const index = { version: client.version, kinds: {} };
  const groups = {};
  for (const key of new Set([...client.kinds.keys(), ...models.kinds.keys()])) {
    const type = models.kinds.get(key)?.type ?? nameOf(client.kinds.get(key).type);
    const parts = key.split('/');
    index.kinds[key] = { type, isNamespaced: scopes.get(parts.at(-1)) ?? false };
    addType((groups[parts.length === 3 ? parts[0] : 'core'] ??= {}), type);
  }
  return Object.fromEntries(
    Object.entries({ index, ...groups }).map(([name, data]) => [
      `kubernetes/${name}.json`,
      JSON.stringify(data),
    ]),
  );
}
