import { chart } from '@nx-manifests/workspace/testing';
import { render } from '../testing';

it.each([
  ['[web, shop]', []],
  ["['*', '!shop', '!*-debug']", []],
  ['[web, shpo]', [/'shpo' in 'apps' matches no app\n {2}nx-manifests.yaml:2:23\n.*did you mean 'shop'/s]],
  ["['*', '!shpo']", [/'!shpo' in 'apps' matches no app/]],
  ["[web, '', '!']", [/'' in 'apps'/, /'!' in 'apps'/]],
  ["[web, 'team-*']", [/'team-\*' in 'apps' matches no app/]],
])('warns of the entries of %s that match no app', (apps, expected) => {
  const files = {
    'nx-manifests.yaml': `environments:\n  prod: { apps: ${apps} }\n  eu: { extends: prod }`,
    'web/Chart.yaml': chart('web'),
    'shop/Chart.yaml': chart('shop'),
  };
  expect(render(files, 'web/eu').warnings).toEqual(expected.map((pattern) => expect.stringMatching(pattern)));
});
