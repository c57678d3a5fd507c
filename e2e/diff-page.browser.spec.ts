// Opens the page of `diff --format html` in Chromium.
import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { chromium, type Browser, type BrowserContextOptions } from 'playwright-core';
import { configMap, SYSTEM } from './support/charts';
import { CHECKOUT, TestWorkspace } from './support/nx-workspace';

const HOSTILE = '</script><img src=x onerror=alert(1)>';
const APPS = 2000;

let browser: Browser;
let workspace: TestWorkspace;

beforeAll(async () => {
  const executablePath =
    process.env['CHROMIUM'] ?? execFileSync('which', ['chromium'], { encoding: 'utf8' }).trim();
  browser = await chromium.launch({ executablePath });
  const apps = Array.from({ length: APPS - 2 }, (_, index) => [
    `apps/n${index}/nx-manifests.yaml`,
    'chart: ../api',
  ]);
  workspace = new TestWorkspace({
    ...SYSTEM,
    ...Object.fromEntries(apps),
    'apps/api/nx-manifests.yaml': 'render: true',
    'apps/web/templates/login.yaml': configMap('login', '.Values.password'),
    'apps/web/env/prod/secrets.yaml': 'password: hunter22',
  });
  workspace.commit();
  workspace.write({
    'libs/base/values.yaml': `size: ${JSON.stringify(HOSTILE)}`,
    'apps/web/env/prod/secrets.yaml': 'password: swordfish',
  });
  workspace.succeed(
    'sh',
    '-c',
    '"$0" "$1" diff --base HEAD --format html > page.html',
    process.execPath,
    join(CHECKOUT, 'build/cli.js'),
  );
});
afterAll(() => browser.close());

async function openPage(options?: BrowserContextOptions) {
  const page = await browser.newPage(options);
  const complaints: string[] = [];
  page.on('console', (message) => complaints.push(message.text()));
  page.on('pageerror', (error) => complaints.push(error.message));
  await page.goto(pathToFileURL(join(workspace.root, 'page.html')).href);
  const focused = () => page.evaluate('document.activeElement.getAttribute("aria-label")');
  return { page, complaints, focused };
}

it("works from the keyboard, shows users' text as text, and masks secrets", async () => {
  const { page, complaints, focused } = await openPage();
  expect(await page.textContent('#count')).toBe(`${APPS} of ${APPS} apps`);
  await page.keyboard.press('/');
  await page.keyboard.press('ArrowDown');
  await page.keyboard.press('End');
  await page.keyboard.press('ArrowRight');
  expect(await focused()).toBe('web in prod: 2 changed');

  await page.keyboard.press('Enter');
  const shown = await page.innerText('#details');
  expect(shown).toContain(HOSTILE);
  expect(shown).toMatch(/ConfigMap\/login[^]*\*\*\*/);
  await page.keyboard.press('Escape');
  expect(await focused()).toBe('web in prod: 2 changed');

  await page.keyboard.press('/');
  await page.keyboard.insertText('LOGIN prod');
  expect(await page.textContent('#count')).toBe(`1 of ${APPS} apps`);
  expect(workspace.read('page.html')).not.toMatch(/hunter22|swordfish/);
  expect([await page.locator('img').count(), complaints]).toEqual([0, []]);
});

it.each([
  ['light', 'rgb(255, 255, 255)'],
  ['dark', 'rgb(15, 19, 24)'],
] as const)('fits a phone, in %s', async (colorScheme, background) => {
  const { page } = await openPage({ colorScheme, viewport: { width: 380, height: 700 } });
  expect(await page.evaluate('getComputedStyle(document.body).backgroundColor')).toBe(background);
  await page.click('[data-cell="0"]');
  expect([await page.isVisible('#grid'), await page.isVisible('#details')]).toEqual([false, true]);
  expect(await page.evaluate('document.documentElement.scrollWidth')).toBe(380);
  await page.click('#close');
  expect(await page.isVisible('#grid')).toBe(true);
});
