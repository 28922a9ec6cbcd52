import { test } from '@playwright/test';
import { button, chooseFile, dialog, open, region } from '../support/till';
import { withShop } from './openShops';
import { atRest, report, timed, watchPauses, yardstick } from './rig';
import { SHOPS, barcodeOf } from './shops';

const DELIVERY_LINES = 500;
const PAUSE = 200;
const patient = { timeout: 0 };

const fileOf = (heading, count, rest) =>
  [heading, ...Array.from({ length: count }, (_, index) => `${barcodeOf(index)},${rest}`)].join('\n');

test.afterEach(() => report('  yardstick', yardstick()));

/** Reports how long each step takes, and the longest that the window did not answer during it. */
async function stepsIn(page) {
  await atRest(page);
  await open(page, 'Stock');
  const longestPause = await watchPauses(page);
  return async (name, work) => {
    await longestPause();
    report(name, await timed(work));
    report('  longest pause of the window', await longestPause(), PAUSE);
  };
}

test('a delivery', () =>
  withShop('large', async ({ page }) => {
    const step = await stepsIn(page);
    await button(page, 'Receive goods').click();
    await step(`Reading a delivery of ${DELIVERY_LINES} lines`, async () => {
      await chooseFile(page, 'delivery.csv', fileOf('Barcode,Quantity,Cost', DELIVERY_LINES, '10,9000'));
      await page.locator('.sheet-lines tbody tr').first().waitFor(patient);
    });
    await step('Booking it', async () => {
      await page.keyboard.press('F9');
      await region(page, 'Details').waitFor(patient);
    });
  }));

test('a stock-take', () =>
  withShop('large', async ({ page }) => {
    const { products } = SHOPS.large;
    const step = await stepsIn(page);
    await button(page, 'Stock-take').click();
    await button(dialog(page), /Start counting|Carry on/).click();
    await page.getByText('Scan the first item').waitFor(patient);
    await step(`Taking ${products} counts from a file`, async () => {
      await chooseFile(page, 'count.csv', fileOf('Barcode,Counted', products, '7'));
      await button(dialog(page), /^Take/).click(patient);
      await page.getByText(`Counted (${products.toLocaleString('en')})`).waitFor(patient);
    });
    await step('Reviewing their differences', async () => {
      await page.getByText(/^Differences \(/).click();
      await page.keyboard.press('F9');
      await button(dialog(page), 'Book the counts').waitFor(patient);
    });
    await page.keyboard.press('Escape');
    await button(page, 'Cancel stock-take').click();
    await dialog(page).locator('[type=submit]').click();
    await page.getByText('Cancelled', { exact: true }).waitFor(patient);
  }));
