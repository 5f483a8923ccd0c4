import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { chromium } from 'playwright-core';
import { expect, onTestFinished, test } from 'vitest';
import { findProgram } from '../../../support/shell.ts';
import { buildSite } from '../../../support/site.ts';

const executablePath = findProgram('chromium');

async function openSite(options = {}) {
  const site = await buildSite({
    'index.md': '# Home\n\n[one](one.md) [two](two.md)',
    'one.md': `# One\n\n    ${'wide '.repeat(60)}`,
    'two.md': '# Two\n\n## Pipelines\n\nStages run `<img src=x>` concurrently.',
  });
  const browser = await chromium.launch({
    executablePath,
    args: ['--disable-background-networking'],
  });
  onTestFinished(() => browser.close());
  const page = await browser.newPage(options);
  await page.goto(pathToFileURL(join(site.out, 'index.html')).href);
  return page;
}

test.skipIf(!executablePath)('a reader turns pages and searches, offline', async () => {
  const page = await openSite();
  await page.click('a[rel=next]');
  expect(await page.textContent('h1')).toBe('One');
  await page.click('.sidebar >> text=Two');
  await page.click('a[rel=prev]');
  expect(await page.textContent('.sidebar .current')).toBe('One');

  await page.fill('.sidebar input', 'concurently');
  await page.press('.sidebar input', 'Enter');
  await page.click('#results a');
  // Going back fails while the browser is still swapping the page.
  await page.waitForURL(/two\.html/);
  expect(page.url()).toMatch(/two\.html#pipelines$/);
  expect(await page.textContent('h1')).toBe('Two');

  await page.goBack();
  await page.fill('#query', '<img src=x>');
  expect(await page.textContent('#summary')).toBe('1 result for “<img src=x>”');
  expect(await page.locator('img').count()).toBe(0);
});

test.skipIf(!executablePath)('the theme fits a phone and follows dark mode', async () => {
  const page = await openSite({ viewport: { width: 360, height: 640 }, colorScheme: 'dark' });
  await page.click('a[rel=next]');
  expect(await page.evaluate('document.documentElement.scrollWidth')).toBe(360);
  expect(await page.evaluate('getComputedStyle(document.body).backgroundColor')).toBe(
    'rgb(20, 24, 29)',
  );
});
