import { readFileSync } from 'node:fs';
import { expect } from '@playwright/test';
import { apiOf } from '../support/api';
import { test } from '../support/app';
import * as till from '../support/till';
import { readSheet, workbookOf } from '../support/workbook';

const { button, dialog, open } = till;

const NAMES =
  'Lan Hoa Tuấn Vy Khoa Ngân Trúc Diệu Phúc Oanh Thảo Hùng Linh Nhung Quân Yến Trang Huy Thúy Khánh'.split(
    ' ',
  );
const PLACES = [
  '12/3 Phan Xích Long, P2, Phú Nhuận, HCM',
  '22 Hàm Long, Hàng Bài, Hoàn Kiếm, HN',
  '12 Lê Lợi, P. Bến Nghé, Q1, HCM',
  '3 Trần Phú, phường Lộc Thọ, Nha Trang, Khánh Hòa',
];
const phoneOf = (at) => `09000000${10 + at}`;
const trackingOf = (at) => `SPXVN0600${10 + at}`;

/** The carrier's rows for the first three parcels. The others were delivered whole, for a fee of 22,000. */
const EXCEPTIONS = [
  ['Chuyển hoàn thành công', 30_000, 37_000, 0],
  ['Giao một phần', 180_000, 25_000, 0],
  ['Giao thành công', 330_000, 22_000, -10_000],
];

function statement() {
  const rows = NAMES.map((_name, at) => {
    const [status, collected, fee, adjustment] = EXCEPTIONS[at] ?? ['Giao thành công', 330_000, 22_000, 0];
    return [trackingOf(at), status, collected, fee, adjustment, collected - fee + adjustment].map(String);
  });
  return workbookOf([
    ['Mã vận đơn', 'Trạng thái', 'Tiền COD', 'Tiền cước', 'Điều chỉnh', 'Thực nhận'],
    ...rows,
    ['Tổng', '', '6150000', '458000', '-10000', '5682000'],
  ]);
}

/** Works the screens and counts the effort. A shortcut is one key, and choosing a file takes two clicks. */
function countingHands(page) {
  const effort = { keys: 0, clicks: 0, scans: 0 };
  const press = (key) => ((effort.keys += 1), page.keyboard.press(key));
  const click = (target) => ((effort.clicks += 1), target.click());
  return {
    effort,
    press,
    click,
    openWith: async (key) => {
      await expect(page.getByRole('dialog')).toHaveCount(0);
      effort.keys += 1;
      await till.pressFor(page, key);
    },
    paste: async (text) => {
      await page.evaluate((copied) => navigator.clipboard.writeText(copied), text);
      await press('Control+V');
    },
    choose: async (target, name, buffer) => {
      const [chooser] = await Promise.all([page.waitForEvent('filechooser'), click(target)]);
      effort.clicks += 1;
      await chooser.setFiles({ name, mimeType: 'application/octet-stream', buffer: Buffer.from(buffer) });
    },
    print: async () => {
      const pdf = await till.shownPdf(page);
      await press('Enter');
      await expect(page.getByRole('dialog')).toHaveCount(0, { timeout: 90_000 });
      return pdf;
    },
    scan: (code) => ((effort.scans += 1), till.scan(page, code)),
  };
}

test('20 buyers go from one paste to an unconnected carrier, and one statement settles them all', async ({
  app,
}) => {
  test.slow();
  const api = await apiOf(app);
  const page = await app.start();
  await page.setViewportSize({ width: 1024, height: 768 });
  await till.setUpShop(page);
  await till.addProduct(page, { Name: 'Áo thun', Price: '150.000', 'On hand': '50', 'Weight (g)': '200' });
  await open(page, 'Sell');
  await till.ready(page);
  await till.watchPdfs(page);
  await till.watchPrints(page);
  const { effort, press, click, openWith, paste, choose, print, scan } = countingHands(page);
  const onShelf = async () => (await api.ok('GET /api/admin/products')).items[0].onShelf;

  await paste(
    NAMES.map((name, at) => `${name} ${phoneOf(at)}, ${PLACES[at % 4]}, 2 áo thun, ship 30k`).join('\n'),
  );
  await expect(button(dialog(page), 'Place orders: 20')).toBeEnabled();
  await press('Control+Enter');
  await expect(dialog(page)).toContainText('Placed: 20', { timeout: 60_000 });
  await press('Control+Enter');
  await till.ready(page);

  await press('Alt+3');
  await expect(page.getByRole('row', { name: /ORD-/ })).toHaveCount(20);
  await openWith('F6');
  await expect(dialog(page)).toContainText('SPX Express');
  await press('s');
  const [download] = await Promise.all([
    page.waitForEvent('download', { timeout: 60_000 }),
    click(button(page, 'Export 20 parcels')),
  ]);
  const [, ...uploaded] = await readSheet(readFileSync(await download.path()));
  expect(uploaded.map((row) => [row[1], row[2], row[12], row[24]])).toEqual(
    NAMES.map((name, at) => [name, phoneOf(at), '0.4', '330000']),
  );
  expect(uploaded[0].slice(3, 7).join('|')).toMatch(
    /Hồ Chí Minh\|.*Phú Nhuận\|Phường 0?2\|12\/3 Phan Xích Long/,
  );

  await openWith('F7');
  const numbered = uploaded.map(([order], at) => [trackingOf(at), order]).toReversed();
  await choose(
    button(page, 'Choose a file'),
    'spx.xlsx',
    workbookOf([['Mã vận đơn', 'Mã đơn hàng'], ...numbered]),
  );
  await expect(button(page, 'Save 20 of 20')).toBeEnabled();
  await press('Enter');
  await expect(page.getByText('20 tracking numbers saved')).toBeVisible({ timeout: 60_000 });

  await openWith('F8');
  const labels = await print();
  expect([labels.pages.length, await labels.barcodes()]).toEqual([20, [trackingOf(0)]]);
  expect(labels.pages[0]).toMatch(/Phường Cầu Kiệu.*P2, Phú Nhuận.*₫330,000/);
  await openWith('F9');
  await press('Enter');
  expect((await print()).text).toMatch(/SPX Express.*Parcels 20.*₫6,600,000/);
  expect(await onShelf()).toBe('10');

  await press('Alt+4');
  await click(page.getByRole('cell', { name: 'SPX Express' }));
  await click(button(page, 'Import statement'));
  await choose(button(dialog(page), 'Statement (Excel or CSV)'), 'cod.xlsx', statement());
  await expect(dialog(page).getByRole('status')).toContainText('Paid to the shop₫5,682,000');
  await click(button(dialog(page), 'Import statement'));
  await expect(page.getByText('Matched: 20. To decide: 0.')).toBeVisible({ timeout: 60_000 });
  expect(await onShelf()).toBe('10');

  await press('Alt+3');
  await click(page.getByText('Coming back', { exact: true }));
  await expect(page.getByRole('row', { name: /ORD-/ })).toHaveText([/Lan.*2 × Áo thun/, /Hoa.*1 × Áo thun/]);
  await expect(page.getByRole('searchbox')).toBeFocused();
  for (const at of [0, 1]) await scan(trackingOf(at));
  await expect(page.getByRole('row')).toHaveCount(0);
  expect(effort).toEqual({ keys: 15, clicks: 9, scans: 2 });

  await open(page, 'COD');
  await expect(page.getByRole('row', { name: /SPX/ })).toHaveText('SPX Express₫0₫0₫468,000');
  const { items: orders } = await api.ok('GET /api/admin/orders');
  expect([await onShelf(), orders.map(({ balance }) => balance)]).toEqual(['13', NAMES.map(() => '0')]);
  expect(await api.ok('GET /api/admin/verify')).toEqual({ ok: true, problems: [] });
});
