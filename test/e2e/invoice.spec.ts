import { readFileSync } from 'node:fs';
import { expect } from '@playwright/test';
import Papa from 'papaparse';
import { test } from '../support/app';
import { readPdf } from '../support/pdf';
import { publicData, readPublic } from '../support/publicData';
import {
  addFreeLine,
  button,
  dialog,
  field,
  pay,
  payButton,
  pressFor,
  ready,
  region,
  setUpShop,
  shownPdf,
  submit,
  watchPdfs,
  watchPrints,
} from '../support/till';

test('Thai and CJK names print without boxes, and their fonts load only then', async ({ app }) => {
  const page = await app.start();
  const fonts: string[] = [];
  page.context().on('request', (request) => request.url().endsWith('.ttf') && fonts.push(request.url()));
  await setUpShop(page);
  await watchPdfs(page);
  await addFreeLine(page, '<b>x</b> =1+1 🎁', '1000');
  await expect(region(page, 'Cart')).toContainText('<b>x</b> =1+1');
  await pay(page);
  await page.keyboard.press('Control+p');
  const plain = await shownPdf(page);
  expect([plain.text.includes('<b>x</b> =1+1'), await plain.boxes()]).toEqual([true, 0]);
  expect(new Set(fonts.map((url) => /(\w+)-/.exec(url.split('/').at(-1)!)![1]))).toEqual(new Set(['Roboto']));
  await page.keyboard.press('Escape');

  for (const name of [
    'น้ำปลาแท้ตราปลาหมึกขวดใหญ่พิเศษสำหรับร้านอาหาร 700 มล.',
    '抹茶キットカット（小）',
    '绿茶 烏龍茶',
    '신라면',
  ])
    await addFreeLine(page, name, '1000');
  await pay(page);
  await page.keyboard.press('Control+p');
  for (const paper of ['A4', '58 mm']) {
    const pdf = await shownPdf(page, paper);
    expect(pdf.text).toMatch(/ปลา.*抹茶キットカット.*绿茶.*신라면/);
    expect(await pdf.boxes()).toBe(0);
  }
  await page.keyboard.press('Escape');

  // No bundled font has Arabic, which shows that boxes are noticed.
  await addFreeLine(page, 'شاي', '1000');
  await pay(page);
  await page.keyboard.press('Control+p');
  expect(await (await shownPdf(page)).boxes()).toBeGreaterThan(0);
});

test('an invoice’s text can be copied whole, whatever letters the one before it had', async ({ app }) => {
  const page = await app.start();
  await setUpShop(page);
  await watchPdfs(page);
  // The first name's letters are drawn from the second's.
  for (const name of ['ÝỲ ẸỆ ỰỮ ẶẪ ỘỢ', 'Y EÊ UƯ ĂÂ OÔƠ']) {
    await addFreeLine(page, name, '1000');
    await pay(page);
    await page.keyboard.press('Control+p');
    expect((await shownPdf(page)).text).toContain(name);
    await page.keyboard.press('Escape');
  }
});

test('a saved invoice shows the same figure as the screen, and a reprint is a marked copy', async ({
  app,
}) => {
  const page = await app.start();
  await setUpShop(page, { currency: 'USD' });
  await watchPdfs(page);
  await watchPrints(page);
  await addFreeLine(page, 'Pen', '2.30');
  await pressFor(page, 'F2');
  await field(dialog(page), 'Discount').fill('5');
  await submit(page, 'Save');
  await expect(region(page, 'Cart').getByRole('listitem')).toContainText('2.18');
  await expect(payButton(page)).toContainText('$2.18');
  await pay(page);

  await page.keyboard.press('Control+p');
  await shownPdf(page);
  const [download] = await Promise.all([page.waitForEvent('download'), button(page, 'Save PDF').click()]);
  const { text } = await readPdf(readFileSync(await download.path()));
  expect(download.suggestedFilename()).toBe('HD-1.pdf');
  expect(text).toMatch(/2\.30 2\.18.*Total \$2\.18/);
  expect(text).not.toContain('COPY');
  await submit(page, 'Print');
  expect(await page.evaluate(() => window.printed)).toEqual([1]);

  await ready(page);
  await page.keyboard.press('Control+p');
  expect((await shownPdf(page)).text).toMatch(/HD-1.*COPY/);
});

test('an invoice of 592 real lines prints whole, with headers and page numbers', async ({ app }) => {
  test.skip(!publicData, 'The public data sets are absent');
  const rows = Papa.parse(readPublic('orders/online-retail-2010-12.csv'), { header: true }).data.filter(
    (row) => row.InvoiceNo === '536592',
  );
  const lines = rows.map((row, index) => ({
    type: 'free',
    id: String(index),
    name: row.Description.trim(),
    unitPrice: row.UnitPrice,
    quantity: row.Quantity,
  }));
  const page = await app.start();
  await setUpShop(page, { currency: 'GBP' });
  // Left as a cart from before a restart, in place of typing every line.
  await page.evaluate(
    async (cart) => {
      const [{ name }] = await indexedDB.databases();
      const db = await new Promise((resolve) =>
        indexedDB.open(name).addEventListener('success', ({ target }) => resolve(target.result)),
      );
      const transaction = db.transaction('local', 'readwrite');
      transaction.objectStore('local').put(cart, 'cart');
      await new Promise((resolve) => transaction.addEventListener('complete', resolve));
    },
    { id: 'long-cart', purpose: { type: 'sale' }, basket: { lines } },
  );
  await page.reload();
  await expect(payButton(page)).toContainText('£6,915.65');
  await pay(page);
  await watchPdfs(page);
  await page.keyboard.press('Control+p');

  for (const paper of ['A4', '80 mm']) {
    const { pages, text } = await shownPdf(page, paper);
    expect(pages.length).toBeGreaterThan(10);
    for (const [index, content] of pages.entries())
      expect(content).toMatch(new RegExp(`HD-1.*Page ${index + 1} of ${pages.length}`));
    expect(pages.slice(0, -1).every((content) => paper !== 'A4' || content.includes('Unit price'))).toBe(
      true,
    );
    const squeezed = text.replaceAll(' ', '');
    const end = lines.reduce(
      (from, { name }) => (from < 0 ? from : squeezed.indexOf(name.replaceAll(' ', ''), from + 1)),
      0,
    );
    expect([lines.length, end > 0]).toEqual([592, true]);
    expect(text).toContain('Total £6,915.65');
    expect(text).toContain('Six thousand nine hundred and fifteen');
  }
});
