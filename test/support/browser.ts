import { type Browser, chromium } from 'playwright-core';

/** The system's Chromium, or the one that `CHROMIUM` names. Playwright's own download is not needed. */
export function launchBrowser(): Promise<Browser> {
  return chromium.launch({
    executablePath: process.env.CHROMIUM ?? '/usr/bin/chromium',
    // Playwright would ask for the old headless mode, which current versions lack.
    ignoreDefaultArgs: ['--headless=old'],
    args: ['--headless=new'],
  });
}
