import { readFileSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { type Locator, type Page, expect } from '@playwright/test';
import { dialog, field, pressFor } from './till';

const MOST_TABS = 45;

export function stringsOf(language) {
  const folder = join('resources/translations', language);
  const leaves = (path, value) =>
    typeof value === 'string'
      ? [[path, value]]
      : Object.entries(value).flatMap(([key, inner]) => leaves(`${path}.${key}`, inner));
  return new Map<string, string>(
    readdirSync(folder)
      .filter((name) => name.endsWith('.json'))
      .flatMap((name) => leaves(name.slice(0, -5), JSON.parse(readFileSync(join(folder, name), 'utf8')))),
  );
}

/** Works the screens with only the keyboard or only the mouse. Controls are named in English, whatever the language. */
export function handsOn(page: Page, language, device: 'keyboard' | 'mouse') {
  const [english, own] = [stringsOf('en'), stringsOf(language)];
  const say = (text) => {
    const translations = [...english].flatMap(([key, value]) => (value === text ? [own.get(key)] : []));
    return new RegExp(
      `^(${(translations.length > 0 ? translations : [text]).join('|').replace(/[()]/g, '\\$&')})$`,
    );
  };
  const scope = async () =>
    (await page.getByRole('dialog').count()) > 0 ? dialog(page) : page.getByRole('main');

  async function tabTo(target: Locator) {
    await expect(target).toBeEnabled();
    for (let tabs = 0; !(await target.evaluate((element) => element === document.activeElement)); tabs += 1) {
      expect(tabs, `presses of Tab to reach ${String(target)}`).toBeLessThan(MOST_TABS);
      const isBehind = await target.evaluate(
        (element) =>
          element.compareDocumentPosition(document.activeElement) & Node.DOCUMENT_POSITION_FOLLOWING,
      );
      await page.keyboard.press(isBehind ? 'Shift+Tab' : 'Tab');
    }
  }
  const use = (target: Locator) =>
    device === 'mouse' ? target.click() : tabTo(target).then(() => page.keyboard.press('Enter'));
  const control = async (name) =>
    (await scope()).getByRole('button', { name: typeof name === 'string' ? say(name) : name }).last();
  const press = async (name) => use(await control(name));
  const find = async (key) => {
    await pressFor(page, 'Control+k');
    await page.keyboard.insertText(key);
    await page.keyboard.press('Enter');
    await expect(page.getByRole('dialog')).toHaveCount(0);
  };

  return {
    say,
    use,
    press,
    /** Presses a button, or its shortcut, and waits for the dialog that it opens. */
    async ask(name, shortcut?) {
      await (shortcut && device === 'keyboard' ? page.keyboard.press(shortcut) : press(name));
      await expect(dialog(page)).toBeVisible();
    },
    async submit(name) {
      const closing = await dialog(page).elementHandle();
      await press(name);
      await closing.waitForElementState('hidden');
    },
    async enter(label, text) {
      const input = field(await scope(), say(label)).first();
      await (device === 'mouse' ? input.click() : tabTo(input));
      if (await input.evaluate((element) => element.tagName !== 'SELECT'))
        await page.keyboard.insertText(text);
      else await (device === 'mouse' ? input.selectOption({ label: text }) : page.keyboard.type(text));
    },
    async choose(name, fileName, content) {
      const [chooser] = await Promise.all([page.waitForEvent('filechooser'), press(name)]);
      await chooser.setFiles({ name: fileName, mimeType: 'text/csv', buffer: Buffer.from(content) });
    },
    openRow: (text) => use(page.getByRole('row').filter({ hasText: text }).first()),
    async go(screen, tab?) {
      const [name, tabName] = [own.get(`screens.${screen}`), own.get(`${screen}.tabs.${tab}`)];
      if (device === 'keyboard') await find(tab ? `${name} ${tabName}` : name);
      else await page.getByRole('navigation').getByRole('button', { name, exact: true }).click();
      if (tab && device === 'mouse') await page.getByRole('tab', { name: tabName }).click();
      await expect(page.getByRole('heading', { level: 1 })).toHaveText(name);
    },
  };
}
