import { NxCommand } from './command-line';

it.each([
  ['run web:manifests', ['manifests'], undefined],
  ['run web:manifests:prod --set a=b:c', ['manifests'], 'prod'],
  ['run -c prod web:manifests', ['manifests'], 'prod'],
  ['run manifests --configuration=prod', ['manifests'], 'prod'],
  ['web:manifests:prod', ['manifests'], 'prod'],
  ['manifests web --prod', ['manifests'], 'production'],
  ['run-many -t build manifests -p web -c=prod', ['build', 'manifests'], 'prod'],
  ['affected --targets=build,manifests-dev --base main', ['build', 'manifests-dev'], undefined],
])('nx %s asks for %j in the configuration %s', (line, targets, configuration) => {
  const command = new NxCommand(['node', 'nx', ...line.split(' ')]);
  expect([command.targets, command.configuration]).toEqual([targets, configuration]);
});
