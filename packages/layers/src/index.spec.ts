test('no library is loaded until a layer file is read', () => {
  const loaded: string[] = [];
  for (const name of ['yaml', 'deepmerge-ts', '@marcbachmann/cel-js', 're2js']) {
    jest.doMock(name, () => (loaded.push(name), jest.requireActual(name)));
  }
  const { LayerLoader, planLayers } = require('.') as typeof import('.');
  const plan = (names: string[]) => {
    const list = (directory: string) =>
      (directory === 'app' ? names : []).map((name) => ({ name, isDirectory: false }));
    const loader = new LayerLoader({ list, readText: () => 'a: 1' });
    return planLayers(loader, { roots: [{ directory: 'app', owner: 'app' }], environments: ['dev'] });
  };
  expect([plan([]).isEmpty, loaded]).toEqual([true, []]);
  expect([plan(['a.yaml']).isEmpty, loaded]).toEqual([false, ['yaml']]);
});
