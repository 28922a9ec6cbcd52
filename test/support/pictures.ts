import { writeFileSync } from 'node:fs';
import type { Page } from '@playwright/test';

/** With TILLBOOK_PICTURES set, the tests take the guide's pictures again. */
export const takesPictures = Boolean(process.env.TILLBOOK_PICTURES);

export async function picture(page: Page, language, name) {
  if (!takesPictures) return;
  await page.mouse.move(0, 0);
  // The data folder's path is this computer's own.
  await page.locator('code').evaluateAll((all) => all.forEach((code) => (code.style.visibility = 'hidden')));
  await page.waitForTimeout(600);
  const session = await page.context().newCDPSession(page);
  const { data } = await session.send('Page.captureScreenshot', { format: 'webp', quality: 72 });
  writeFileSync(`docs/guide/${language}/images/${name}.webp`, Buffer.from(data, 'base64'));
  await session.detach();
}
