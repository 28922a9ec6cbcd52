import { randomUUID } from 'node:crypto';
import { contentOf, lineClass } from '@shared/eInvoices/content';
import { DAY, MINUTE, SECOND } from '@shared/online/timing';
import { refundOrder } from '@shared/refunds/refundOrder';
import { refundRequestSchema } from '@shared/refunds/request';
import { Clock } from '@test/simulators/service';
import { startViettel } from '@test/simulators/viettel';
import { SEEDED, anyDocument, percent } from '@test/support/money';
import { momentIn, sold } from '@test/support/orders';
import fc from 'fast-check';
import { expect, onTestFinished, test } from 'vitest';
import { ServiceError } from '../online/failure';
import { ViettelProvider } from './viettel';

const HOUSEHOLD = { isVat: false, cutRates: {} };

async function connected() {
  const clock = new Clock();
  const viettel = await startViettel(clock);
  onTestFinished(() => viettel.close());
  const provider = new ViettelProvider(viettel.credentials, { baseUrl: viettel.url, timeoutMs: 5000 });
  const request = (documents, terms, more = {}) => ({
    ...contentOf(documents, terms),
    reference: randomUUID(),
    series: { template: terms.isVat ? '1/001' : '2/001', symbol: 'C26MAA' },
    kind: 'original',
    corrects: null,
    at: new Date(clock.now()).toISOString(),
    buyer: null,
    payment: 'TM',
    isPaid: true,
    lookupCode: '',
    orderNumber: 'A-1',
    ...more,
  });
  const { documents } = sold({ lines: [{ unitPrice: '1000', quantity: '1' }] }, momentIn());
  return { clock, viettel, provider, request, plain: (more?) => request(documents, HOUSEHOLD, more) };
}

test('any sale and its returns pass Viettel’s tolerances and come to our totals exactly', async () => {
  const { viettel, provider, request } = await connected();
  const legal = (part) => ({ ...part, taxRate: { 21: '10', 7.25: '8' }[part.taxRate] ?? part.taxRate });
  const anyReturns = fc.array(fc.tuple(fc.nat(), fc.boolean()), { maxLength: 3 });
  const anyTerms = fc.constantFrom('vat', '', '1', '3', '5');
  await fc.assert(
    fc.asyncProperty(
      anyDocument,
      anyTerms,
      fc.constantFrom(0, 500),
      anyReturns,
      async (document, how, cashRounding, returns) => {
        const moment = momentIn({ pricesIncludeTax: document.pricesIncludeTax, cashRounding });
        let file = sold(
          {
            ...document,
            lines: document.lines.map(legal),
            shipping: document.shipping && legal(document.shipping),
          },
          moment,
        );
        const cutRates = ['vat', ''].includes(how) ? {} : { [lineClass({})]: how };
        const terms = { isVat: how === 'vat', cutRates };
        const first = request(file.documents, terms);
        const { number, issuedAt } = await provider.issue(first);
        const { total, tax } = file.documents[0].totals;
        expect(viettel.invoices.at(-1)).toMatchObject({ total, tax: terms.isVat ? tax : 0 });

        const corrects = { number, issuedAt, template: first.series.template };
        const left = new Set(file.items);
        for (const [choice, isAmount] of returns) {
          const { id, quantity } = [...left][choice % left.size] ?? {};
          const room = file.order.paid - file.order.refunded;
          if (!id || room < 2000) break;
          left.delete([...left].find((item) => item.id === id));
          const asked = isAmount
            ? { type: 'amount', amount: 1 + (choice % 999) }
            : { type: 'lines', lines: [{ id, quantity }], withShipping: choice % 2 === 0 };
          ({ file } = refundOrder(
            file,
            refundRequestSchema.parse(asked),
            { to: 'cash', sent: true },
            moment,
          ));
          const note = file.documents.at(-1);
          await provider.issue(request([note], terms, { kind: 'adjustment', corrects }));
          expect(viettel.invoices.at(-1).total + note.totals.total).toBe(0);
        }
        // A sale that falls due after some of it came back states the rest.
        const rest = request(file.documents, terms);
        if (rest.total === 0) return;
        await provider.issue(rest);
        expect(viettel.invoices.at(-1).total).toBe(rest.total);
      },
    ),
    SEEDED,
  );
}, 60_000);

test('a gift, a discount, shipping and the one-fifth cut are each shown', () => {
  const lines = [
    { unitPrice: '500000', quantity: '2', discount: percent(10) },
    { unitPrice: '0', quantity: '1' },
  ];
  const { documents } = sold({ lines, shipping: { amount: 98_000, taxRate: null } }, momentIn());
  const content = contentOf(documents, { isVat: false, cutRates: { '': '1', [lineClass({})]: '1' } });
  expect(content).toMatchObject({ cut: 2000, total: 998_000 });
  expect(content.lines.map(({ kind, amount }) => [kind, amount])).toEqual([
    ['goods', 1_001_804],
    ['gift', 0],
    ['goods', 98_196],
    ['discount', -100_000],
  ]);
});

test('sending again too soon makes a second invoice, and waiting finds the first', async () => {
  const { clock, viettel, provider, plain } = await connected();
  const [hasty, patient] = [plain(), plain()];
  for (const invoice of [hasty, patient]) {
    viettel.failNext('loseReply', 'createInvoice');
    await expect(provider.issue(invoice)).rejects.toBeInstanceOf(ServiceError);
    expect(await provider.find(invoice.reference)).toBeNull();
  }
  await provider.issue(hasty);
  clock.advance(90 * SECOND);
  expect(await provider.issue(patient)).toMatchObject({ number: viettel.invoices[1].number });
  expect(viettel.invoices).toHaveLength(3);
});

test('an expired token, a spent look-up code and a date that cannot go back stop nothing', async () => {
  const { clock, viettel, provider, plain } = await connected();
  const [lookupCode] = await provider.reserveCodes(1, '2030-01-01T00:00:00.000Z');
  clock.advance(6 * MINUTE);
  expect(await provider.listSeries()).toHaveLength(3);
  viettel.spendCodes();
  viettel.set({ allowsBackdating: false });
  const report = await provider.issue(
    plain({ lookupCode, at: new Date(clock.now() - 2 * DAY).toISOString() }),
  );
  expect(report.lookupCode).not.toBe(lookupCode);
  expect([viettel.invoices.length, viettel.seen]).toMatchObject([1, { expiredTokens: 1, refusedDates: 1 }]);
});
