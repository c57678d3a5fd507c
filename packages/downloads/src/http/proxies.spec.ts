import { proxyFor } from './proxies';

it.each([
  ['https://charts.a.test', '', true],
  ['https://charts.a.test', '*', false],
  ['https://charts.a.test', 'b.test, A.test', false],
  ['https://charts.a.test', '.a.test', false],
  ['https://charts.a.test', '*.a.test', false],
  ['https://a.test', '.a.test', true],
  ['https://aa.test', 'a.test', true],
  ['https://a.test', 'a.test:443', false],
  ['https://a.test', 'a.test:8443', true],
  ['https://192.0.2.7', '192.0.2.0/24', false],
  ['https://192.0.2.7', '198.51.100.0/24,192.0.2.0/99,a/b', true],
  ['https://[2001:db8::1]', '2001:db8::/32', false],
  ['https://[2001:db8::1]', '2001:db8::1', false],
  ['https://[2001:db8::1]:8443', '[2001:db8::1]:8443', false],
  ['https://127.0.0.1', '', false],
])('%s with NO_PROXY=%s goes through the proxy: %s', (url, exemptions, isProxied) => {
  const proxy = proxyFor(new URL(url), { https_proxy: 'proxy.test:3128', NO_PROXY: exemptions });
  expect(proxy).toBe(isProxied ? 'http://proxy.test:3128' : undefined);
});

it('takes HTTP_PROXY for plain HTTP alone', () => {
  const env = { HTTP_PROXY: 'http://proxy.test' };
  expect(proxyFor(new URL('http://a.test'), env)).toBe('http://proxy.test');
  expect(proxyFor(new URL('https://a.test'), env)).toBeUndefined();
});
