import { AxeBuilder } from '@axe-core/playwright';

/** What axe finds serious or critical in a part of the page, one line for each rule. */
export async function seriousFaults(page, scope = 'body') {
  await page.mouse.move(0, 0);
  await page.evaluate(() => Promise.allSettled(document.getAnimations().map(({ finished }) => finished)));
  const { violations } = await new AxeBuilder({ page })
    .setLegacyMode()
    .include(scope)
    .options({ resultTypes: ['violations'] })
    .analyze();
  return violations
    .filter(({ impact }) => impact === 'serious' || impact === 'critical')
    .map(({ id, nodes: [node] }) => `${id} ${node.html.slice(0, 150)} ${node.any[0]?.message ?? ''}`);
}
