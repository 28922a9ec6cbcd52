import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from '@playwright/test';
import { test } from '../support/app';
import { stringsOf } from '../support/hands';
import { picture, takesPictures } from '../support/pictures';
import * as till from '../support/till';

const { dialog, ready } = till;

const CATALOGUE = `Mã hàng,Mã vạch,Tên hàng,Nhóm hàng,Giá bán,Giá vốn,Tồn kho,ĐVT,Vị trí
A01,96385074,Áo thun,Quần áo,150000,80000,10,cái,Kệ 1
T01,96385124,Túi tote,Phụ kiện,100000,50000,5,cái,Kệ 2
K02,,Kẹp tóc,Phụ kiện,30000,10000,20,cái,Kệ 2`;
const [SHIRT, BAG] = ['96385074', '96385124'];
const LIVESTREAM = `Lan Phạm: A01 x2 0900000001, 12/3 Phan Xích Long, P2, Phú Nhuận, HCM, ship 30k
Mèo Con: xinh quá
Hoa Lê: T01 1c 0900000002, 22 Hàm Long, Hàng Bài, Hoàn Kiếm, HN, ship 30k`;

/** Moves the window's dates alone. Playwright's clock also replaces the times of keys, by which a scan is told from typing. */
function shiftDates(start) {
  const [Real, ahead] = [Date, start - Date.now()];
  const now = () => Real.now() + ahead + (window.daysOn ?? 0) * 86_400_000;
  window.Date = new Proxy(Real, {
    construct: (_target, args) => new Real(...(args.length > 0 ? args : [now()])),
    get: (_target, name) => (name === 'now' ? now : Real[name]),
  });
}

/** Works the screens in one language, and counts each job's actions: a key, a click, a scan or a typed value. */
function handsIn(page, language) {
  const words = stringsOf(language);
  const say = (key, values = {}) =>
    (
      words.get(key) ??
      words.get(`${key}_${values.count === 1 ? 'one' : 'other'}`) ??
      words.get(`${key}_other`)
    ).replace(/{{(\w+)}}/g, (_all, name) => values[name]);
  const hands = { actions: 0, say };
  const counted =
    (act) =>
    (...args) => ((hands.actions += 1), act(...args));
  const scope = async () =>
    (await page.getByRole('dialog').count()) > 0 ? dialog(page) : page.getByRole('main');
  const named = async (key, values?) =>
    (await scope()).getByRole('button', { name: say(key, values) }).last();
  return Object.assign(hands, {
    key: counted((key) => page.keyboard.press(key)),
    ask: counted((key) => till.pressFor(page, key)),
    click: counted((target) => target.click()),
    press: counted(async (key, values?) => (await named(key, values)).click()),
    tab: counted((key) => page.getByRole('tab', { name: say(key), exact: true }).click()),
    go: counted(async (key, screen) => {
      await expect(page.getByRole('dialog')).toHaveCount(0);
      await page.keyboard.press(key);
      await (screen === 'sell'
        ? ready(page)
        : expect(page.getByRole('heading', { level: 1 })).toHaveText(say(`screens.${screen}`)));
    }),
    scan: counted((code) => till.scan(page, code)),
    type: counted((text) => till.type(page, text)),
    fill: counted(async (key, text, more = '') =>
      till
        .field(await scope(), say(key) + more)
        .first()
        .fill(text),
    ),
    paste: counted(async (text) => {
      await page.evaluate((copied) => navigator.clipboard.writeText(copied), text);
      await page.keyboard.press('Control+V');
    }),
    /** Choosing a file takes two clicks. */
    file: counted(async (text) => ((hands.actions += 1), till.chooseFile(await scope(), 'tệp.csv', text))),
    sees: (text) => expect(page.locator('body')).toContainText(text),
    closed: () => expect(page.getByRole('dialog')).toHaveCount(0),
  });
}

for (const language of takesPictures ? ['vi', 'en'] : ['vi'])
  test(`a new shop’s whole week ends with books that verify (${language})`, async ({ app }) => {
    test.slow();
    writeFileSync(join(app.folder, 'preferences.json'), JSON.stringify({ language }));
    const page = await app.start((next) =>
      next.addInitScript(shiftDates, Date.parse('2027-03-01T09:00:00+07:00')),
    );
    const hands = handsIn(page, language);
    const { say, key, ask, click, press, tab, go, scan, type, fill, paste, file, sees, closed } = hands;
    const show = (name) => picture(page, language, name);
    const money = (amount) => new RegExp(amount.toLocaleString('vi').replaceAll('.', '[.,]'));
    const stat = (name) => page.getByRole('group', { name: say(name), exact: true });
    const actions = {};
    const job = (name, day, work) =>
      test.step(name, async () => {
        await page.evaluate((days) => (window.daysOn = days), day - 1);
        hands.actions = 0;
        await work();
        actions[name] = hands.actions;
      });
    const print = async () => {
      const pdf = await till.shownPdf(page);
      await key('Enter');
      await expect(page.getByRole('dialog')).toHaveCount(0, { timeout: 90_000 });
      return pdf.text;
    };

    await job('set up', 1, async () => {
      await expect(page.getByRole('main')).toBeVisible();
      await fill('setup.shopName', 'Tiệm Nhà Mây');
      await key('Enter');
      await ready(page);
      await Promise.all([till.watchPdfs(page), till.watchPrints(page)]);
      await sees(say('guide.firstSteps'));
      await show('start');
    });
    await job('import a catalogue', 1, async () => {
      await press('guide.steps.products');
      await sees(say('importing.choose'));
      await file(CATALOGUE);
      await sees('Vị trí');
      await show('import');
      await press('importing.start');
      await sees(say('importing.counts', { imported: 3, unchanged: 0 }));
    });
    await job('receive a delivery', 1, async () => {
      await go('Alt+7', 'stock');
      await press('purchases.start.purchase');
      await expect(page.getByRole('searchbox')).toBeFocused();
      for (const [code, name, quantity] of [
        [SHIRT, 'Áo thun', '20'],
        [BAG, 'Túi tote', '10'],
      ]) {
        await scan(code);
        await expect(till.field(page, `${say('fields.quantity')} ${name}`)).toBeFocused();
        await type(quantity);
      }
      await fill('fields.supplier', 'Xưởng Gió Nam');
      await sees(money(2_100_000));
      await show('delivery');
      await key('F9');
      await sees('PUR-HD-1');
    });
    await job('print labels', 1, async () => {
      await press('priceLabels.title');
      await expect(dialog(page)).toBeVisible();
      await press('priceLabels.preview', { count: 30 });
      expect(await print()).toContain('Áo thun');
    });
    await job('open a shift', 2, async () => {
      await go('Alt+5', 'money');
      await tab('money.tabs.shift');
      await press('shifts.open');
      await expect(dialog(page).locator('[data-autofocus]')).toBeFocused();
      await type('500k');
      await key('Enter');
    });
    await job('sell at the counter', 2, async () => {
      await go('Alt+1', 'sell');
      for (const code of [SHIRT, BAG]) await scan(code);
      await expect(page.locator('.cart-lines li')).toHaveCount(2);
      await ask('F9');
      await key('Enter');
      await ready(page);
    });
    await job('paste a livestream', 3, async () => {
      await paste(LIVESTREAM);
      await expect(till.button(dialog(page), say('paste.place', { total: 2 }))).toBeEnabled();
      await show('paste');
      await key('Control+Enter');
      await sees(say('paste.placed', { total: 2 }));
      await key('Control+Enter');
    });
    await job('ship by an unconnected carrier', 3, async () => {
      await go('Alt+3', 'shipping');
      await expect(page.getByRole('row', { name: /ORD-/ })).toHaveCount(2);
      await ask('F6');
      await expect(dialog(page)).toContainText('SPX Express');
      await key('s');
      await Promise.all([page.waitForEvent('download'), press('upload.submit', { count: 2 })]);
      await closed();
      await ask('F7');
      await file('Mã vận đơn,Mã đơn hàng\nSPXVN01,ORD-2\nSPXVN02,ORD-3');
      await sees(say('tracking.submit', { filled: 2, total: 2 }));
      await key('F8');
      expect((await till.shownPdf(page)).text).toMatch(/SPXVN01.*330\D000.*SPXVN02/);
      await key('F9');
      await expect(page.getByRole('dialog', { name: say('shipping.titles.handOverSheet') })).toBeVisible();
      expect(await print()).toMatch(money(460_000));
    });
    await job('take a return by receipt', 4, async () => {
      await go('Alt+1', 'sell');
      await scan('HD-1');
      await expect(dialog(page)).toBeVisible();
      await fill('refunds.comingBack', '1', ' Túi tote');
      await expect(dialog(page).getByRole('button', { name: money(100_000) })).toBeEnabled();
      await show('return');
      await key('Enter');
      await ready(page);
      await expect(page.getByRole('status', { name: say('sell.lastSale') })).toContainText(
        /CN-HD-1.*100\D000/,
      );
    });
    await job('sell on account', 4, async () => {
      await scan(SHIRT);
      await ask('F4');
      await type('0900000002\n');
      await expect(page.locator('.cart')).toContainText('Hoa');
      await ready(page);
      await ask('F9');
      await ask('F4');
      await click(page.getByLabel(say('pay.onAccount')));
      await press('pay.placeOrder');
    });
    await job('match a carrier’s statement', 5, async () => {
      await go('Alt+4', 'cod');
      await click(page.getByRole('cell', { name: 'SPX Express' }));
      await press('cod.import');
      await expect(dialog(page)).toBeVisible();
      await file('Mã vận đơn,Tiền COD,Tiền cước\nSPXVN01,330000,22000\nSPXVN02,130000,22000');
      await sees(money(416_000));
      await show('cod');
      await press('cod.import');
      await sees(say('cod.imported', { matched: 2, questions: 0 }));
    });
    await job('collect a debt', 5, async () => {
      await go('Alt+8', 'customers');
      await click(page.getByRole('cell', { name: 'Hoa Lê' }));
      await expect(stat('customers.balance')).toContainText(money(150_000));
      await ask('F9');
      await show('debt');
      await key('Enter');
      await expect(stat('customers.balance')).not.toContainText('150');
    });
    await job('pay a bill', 6, async () => {
      await go('Alt+5', 'money');
      await ask('F3');
      await type('120k');
      await fill('money.category', language === 'vi' ? 'Điện nước' : 'Electricity and water');
      await key('Tab');
      await press('common.save');
      await sees('PC-HD-1');
    });
    await job('count the stock', 6, async () => {
      await go('Alt+7', 'stock');
      await press('counts.start');
      await expect(dialog(page)).toBeVisible();
      await press('counts.begin');
      await expect(page.getByPlaceholder(say('stock.findItem'))).toBeFocused();
      for (const [code, count] of [
        [SHIRT, '25'],
        [BAG, '14\n'],
      ]) {
        await scan(code);
        await expect(till.field(page, say('counts.thisScan'))).toBeFocused();
        await type(count);
      }
      await expect(till.field(page, `${say('counts.counted')} Túi tote`)).toHaveValue('14');
      await show('count');
      await ask('F9');
      await press('counts.book');
    });
    await job('match the bank’s statement', 6, async () => {
      await go('Alt+5', 'money');
      await tab('money.tabs.bank');
      await file('Ngày giao dịch,Phát sinh nợ,Phát sinh có,Nội dung\n05/03/2027,,416000,SPX COD');
      await expect(dialog(page)).toBeVisible();
      await press('bank.take', { count: 1 });
      await sees(say('bank.result', { named: 0, matched: 1, known: 0, waiting: 0 }).split('.')[1]);
    });
    await job('close the shift', 6, async () => {
      await tab('money.tabs.shift');
      await press('shifts.close');
      await expect(dialog(page).locator('[data-autofocus]')).toBeFocused();
      // The float, the sale less its return, the debt and the bill come to 680,000.
      await type('675k');
      await expect(dialog(page).getByRole('status')).toContainText(money(5000));
      await show('shift');
      await key('Enter');
      expect(await print()).toMatch(money(680_000));
    });

    const sales = 4 * 150_000 + 100_000 + 2 * 30_000;
    await job('read the month’s profit', 7, async () => {
      await tab('money.tabs.profit');
      const [goods, fees, bill, lostShirt, short] = [4 * 80_000 + 50_000, 44_000, 120_000, 80_000, 5000];
      await expect(stat('money.profit.net')).toContainText(
        money(sales - goods - fees - bill - lostShirt - short),
      );
    });
    await job('read the tax book', 7, async () => {
      await tab('money.tabs.tax');
      await click(page.getByText(say('tax.kinds.onRevenue')));
      await press('common.save');
      await expect(page.getByRole('row', { name: say('tax.vatDue') })).toContainText(money(sales / 100));
      await show('tax');
      await press('tax.pdf');
      expect(await print()).toMatch(money(sales));
    });

    await till.pressFor(page, 'Control+k');
    await page.keyboard.insertText(say('verify.title'));
    await page.keyboard.press('Enter');
    await closed();
    await press('verify.title');
    await sees(say('verify.ok'));
    expect(actions).toEqual({
      'set up': 2,
      'import a catalogue': 4,
      'receive a delivery': 8,
      'print labels': 3,
      'open a shift': 5,
      'sell at the counter': 5,
      'paste a livestream': 3,
      'ship by an unconnected carrier': 10,
      'take a return by receipt': 4,
      'sell on account': 7,
      'match a carrier’s statement': 6,
      'collect a debt': 4,
      'pay a bill': 6,
      'count the stock': 9,
      'match the bank’s statement': 5,
      'close the shift': 5,
      'read the month’s profit': 1,
      'read the tax book': 5,
    });
  });
