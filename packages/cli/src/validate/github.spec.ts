import { causesOf } from '@nx-manifests/inspect';
import { githubAnnotations } from './github';

test("an annotation stands on the values line, and users' text cannot start a command", () => {
  const finding = {
    code: 'wrong-type',
    severity: 'error',
    resource: 'Pod/a\n::stop',
    message: 'is 100% wrong',
    location: { file: 'a.yaml', line: 1 },
    value: { path: 'b', location: { file: 'b,c.yaml', line: 2 } },
  };
  expect(githubAnnotations(causesOf([{ label: 'web (prod)', findings: [finding] }]), 'deploy/')).toBe(
    '::error file=deploy/b%2Cc.yaml,line=2,title=wrong-type::' +
      "web (prod): Pod/a%0A::stop: is 100%25 wrong%0A  a.yaml:1%0A  from the value 'b' at b,c.yaml:2\n",
  );
});
