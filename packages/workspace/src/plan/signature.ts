import type { Plan } from './plan';

/** What decides a render besides the content of its files. */
export function signatureOf(plan: Plan): string {
  const { app, environment, releaseName, namespace, inclusions, sources, valuesFiles, inputs, fault } = plan;
  return JSON.stringify([
    [app.directory, app.ownName, app.sharedChart, app.settings.engine],
    [environment.chain, environment.kubeVersion, environment.apiVersions],
    [releaseName, namespace, inclusions, sources, valuesFiles, inputs.links, fault],
  ]);
}
