import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { type Page, expect } from '@playwright/test';
import { connectionSchemas } from '@shared/online/connection';
import { readPdf } from './pdf';

export const dialog = (page: Page) => page.getByRole('dialog').last();
export const button = (scope, name) => scope.getByRole('button', { name, exact: typeof name === 'string' });
export const field = (scope, label) =>
  scope.getByLabel(label, { exact: true }).and(scope.locator('input, select, textarea'));
export const region = (page: Page, name) => page.getByRole('region', { name, exact: true });
export const open = (page: Page, screen) => button(page.getByRole('navigation'), screen).click();
export const payButton = (page: Page) => page.locator('.pay-button');

export async function fill(scope, values) {
  for (const [label, value] of Object.entries(values)) await field(scope, label).fill(value);
}

export async function submit(page: Page, name) {
  const closing = await dialog(page).elementHandle();
  await button(dialog(page), name).click();
  await closing!.waitForElementState('hidden');
}

/** Presses a key that opens a dialog, and waits until the dialog has the keyboard. */
export async function pressFor(page: Page, key) {
  await page.keyboard.press(key);
  await expect(dialog(page).locator('[data-autofocus]:focus')).toBeVisible();
}

export async function ready(page: Page) {
  await expect(page.getByRole('dialog')).toHaveCount(0);
  await expect(page.getByRole('searchbox')).toBeFocused();
}

let clock = 0;

/** Sends keys with their own timestamps, so that a busy test machine cannot change the typing speed. */
export async function keysAt(page: Page, text: string, secondsApart: number) {
  const session = await page.context().newCDPSession(page);
  clock = Math.max(clock, Date.now() / 1000) + 1;
  for (const character of text) {
    const key =
      character === '\n'
        ? { key: 'Enter', code: 'Enter', text: '\r', windowsVirtualKeyCode: 13 }
        : { key: character, text: character };
    clock += secondsApart;
    await session.send('Input.dispatchKeyEvent', { type: 'keyDown', timestamp: clock, ...key });
    await session.send('Input.dispatchKeyEvent', { type: 'keyUp', timestamp: clock, key: key.key });
  }
  await session.detach();
}

export const scan = (page: Page, code) => keysAt(page, `${code}\n`, 0.004);
export const type = (page: Page, text) => keysAt(page, text, 0.15);

export async function setUpShop(page: Page, { currency = 'VND', language = 'en', name = 'Tiệm Thử' } = {}) {
  await field(page, 'Shop name').fill(name);
  await field(page, 'Currency').selectOption(currency);
  await field(page, 'Language of invoices').selectOption(language);
  await button(page, 'Start selling').click();
  await ready(page);
}

export async function enterDemo(page: Page) {
  await button(page, 'Try the demo shop').click();
  await expect(page.getByRole('searchbox')).toBeFocused({ timeout: 90_000 });
}

export async function addProduct(page: Page, values) {
  await open(page, 'Products');
  await button(page, 'New product').click();
  await page.getByLabel('Track stock').setChecked('On hand' in values);
  await fill(page, values);
  await button(page, 'Save').click();
  await expect(page.getByRole('row').getByRole('checkbox', { name: values.Name, exact: true })).toBeVisible();
}

export async function openSettings(page: Page, tab) {
  await open(page, 'Settings');
  await page.getByRole('tab', { name: tab, exact: true }).click();
}

export async function openMoney(page: Page, tab) {
  await open(page, 'Money');
  await page.getByRole('tab', { name: tab, exact: true }).click();
}

export async function addBankAccount(page: Page) {
  await openSettings(page, 'Selling');
  await fill(page, { Bank: 'ACB', 'Account number': '123 456 789' });
  await button(page, 'Save').click();
  await expect(page.getByText('Saved', { exact: true })).toBeVisible();
}

/** Types a simulator's credentials into a provider's form, whose fields come in the order of its schema. */
export async function connect(page: Page, provider, name, simulators) {
  await openSettings(page, 'Connections');
  const row = page.getByRole('row', { name: new RegExp(`^${name}`) });
  await button(row, 'Connect').click();
  for (const [index, key] of Object.keys(connectionSchemas[provider].shape).entries())
    await dialog(page).locator('input').nth(index).fill(simulators[provider].credentials[key]);
  await submit(page, 'Save');
  await button(row, 'Test connection').click();
  await expect(page.getByText(`${name} answered`)).toBeVisible();
}

export async function checkNow(page: Page) {
  await open(page, /Sync|Offline/);
  await button(page, 'Check now').click();
}

export const chooseFile = (scope, name, content) =>
  scope
    .locator('input[type=file]')
    .setInputFiles({ name, mimeType: 'text/csv', buffer: Buffer.from(content) });

export async function addFreeLine(page: Page, name, price) {
  await pressFor(page, 'F3');
  await fill(dialog(page), { Name: name, 'Unit price': price });
  await submit(page, 'Add');
  await ready(page);
}

export async function chooseCustomer(page: Page, query, name) {
  await pressFor(page, 'F4');
  await type(page, `${query}\n`);
  await expect(region(page, 'Cart')).toContainText(name);
  await ready(page);
}

/** Pays the suggested way, or the one that a key chooses, and returns the number shown. */
export async function pay(page: Page, way?: string) {
  await pressFor(page, 'F9');
  if (way) await pressFor(page, way);
  await page.keyboard.press('Enter');
  await ready(page);
  return /[A-Z-]+-\d+/.exec(await page.getByRole('status', { name: 'Last sale' }).innerText())![0];
}

export async function openOrder(page: Page, number) {
  await open(page, 'Orders');
  await page.getByRole('searchbox').fill(number);
  await expect(page.getByRole('rowgroup').getByRole('row')).toHaveCount(1);
  await page
    .getByRole('rowgroup')
    .getByRole('button', { name: /^(TEST-)?ORD-/ })
    .click();
  await expect(region(page, 'Timeline')).toBeVisible();
}

/** The desktop's save dialog cannot be driven, so the PDF is taken from the worker's reply in either shell. */
export function watchPdfs(page: Page) {
  return page.evaluate(() => {
    const Channel = MessageChannel;
    window.MessageChannel = class extends Channel {
      constructor() {
        super();
        this.port1.addEventListener(
          'message',
          ({ data }) => data?.bytes && (window.lastPdf = Array.from(data.bytes)),
        );
      }
    };
  });
}

/** Reads the PDF in the open preview. Call `watchPdfs` first. */
export async function shownPdf(page: Page, paper?: string) {
  const firstPage = dialog(page).getByAltText(/^(Page|Trang) 1$/);
  await expect(firstPage).toBeVisible({ timeout: 90_000 });
  if (paper && !(await dialog(page).getByRole('radio', { name: paper }).isChecked())) {
    const before = await firstPage.getAttribute('src');
    await dialog(page).getByText(paper, { exact: true }).click();
    await expect(firstPage).not.toHaveAttribute('src', before!, { timeout: 90_000 });
  }
  const bytes = Uint8Array.from(await page.evaluate(() => window.lastPdf));
  if (process.env.TILLBOOK_SHOTS) writeFileSync(join(process.env.TILLBOOK_SHOTS, `${Date.now()}.pdf`), bytes);
  return readPdf(bytes);
}

/** Stands in for the browser's print dialog, and notes how many pages each job had. */
export function watchPrints(page: Page) {
  return page.evaluate(() => {
    window.printed = [];
    window.print = () => window.printed.push(document.querySelectorAll('#printing img').length);
  });
}
