import { parse } from 'yaml';
import { appGenerator } from '../app/generator';
import { generate, read, renderAll, workspaceWith, write } from '../testing';
import { libraryGenerator } from './generator';

it("gives its values, its template and its parent to its apps, and to its libraries' apps", () => {
  const root = workspaceWith();
  generate(root, libraryGenerator, { directory: 'libs/base' });
  generate(root, libraryGenerator, { directory: 'libs/team', library: 'base' });
  generate(root, appGenerator, { directory: 'apps/shop', style: 'layers', library: 'libs/team' });
  write(root, {
    'apps/shop/layers/deployment.yaml': '$from: [base-deployment]',
    'apps/shop/templates/map.yaml':
      'apiVersion: v1\nkind: ConfigMap\nmetadata:\n  name: {{ include "base.host" . }}',
  });

  const files = renderAll(root);
  expect(parse(read(root, 'apps/shop/Chart.yaml')).dependencies).toEqual([
    { name: 'team', version: '^0.1.0', repository: 'file://../../libs/team' },
  ]);
  expect(files).toHaveProperty(['default/shop/configmap-shop.default.svc.yaml']);
  expect(parse(files['default/shop/deployment-shop.yaml']!).spec).toMatchObject({
    revisionHistoryLimit: 3,
    minReadySeconds: 5,
  });
});

it('does not overwrite a library', () => {
  const root = workspaceWith();
  generate(root, libraryGenerator, { directory: 'libs/base' });
  expect(() => generate(root, libraryGenerator, { directory: 'libs/base' })).toThrow('there is one already');
});
