import { SEEDED, add } from '@test/support/money';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { taxpayerSchema } from './taxpayer';
import { taxWarnings } from './warnings';
import { worksheetOf } from './worksheet';

const MILLION = 1_000_000;
const sale = (day, millions, activity = 'goods') => ({
  day,
  activity,
  hasCut: true,
  marketplace: null,
  amount: millions * MILLION,
  numbers: [],
});
const sheet = (taxpayer, revenue, own = 0, earlier = []) =>
  worksheetOf(taxpayerSchema.parse(taxpayer), {
    to: revenue.at(-1).day,
    revenue,
    before: { own, marketplaces: 0 },
    earlier,
  });

test.each([
  [
    'under the threshold',
    { kind: 'exempt' },
    [sale('2026-05-01', 100)],
    { standing: 'under', vat: 0, pit: 0 },
  ],
  [
    'crossing it',
    { kind: 'exempt' },
    [sale('2026-05-01', 300)],
    { standing: 'crossing', vat: 2_400_000, pit: MILLION, pitRelief: 300_000 },
  ],
  [
    'crossing it, with VAT on the year',
    { kind: 'exempt', crossingBase: 'year' },
    [sale('2026-05-01', 300)],
    { vat: 9_600_000 },
  ],
  [
    'after the cut in VAT has ended',
    { kind: 'onRevenue' },
    [sale('2027-05-01', 300)],
    { vat: 3 * MILLION, pitRelief: 300_000 },
  ],
  [
    'after the cut in income tax has ended',
    { kind: 'onRevenue' },
    [sale('2028-05-01', 300)],
    { pit: MILLION, pitRelief: 0 },
  ],
  [
    'with no rate',
    { kind: 'onRevenue' },
    [sale('2026-05-01', 300, 'rental')],
    { activities: [{ vat: null, pit: 10 * MILLION }] },
  ],
  [
    'with a rate that the owner changed in the period',
    {
      kind: 'onRevenue',
      rules: {
        vatCut: [],
        vat_goods: [
          { from: '2026-05-02', value: '2', source: '' },
          { from: '2026-01-01', value: '1', source: '' },
        ],
      },
    },
    [sale('2026-05-01', 100), sale('2026-05-02', 100)],
    { vat: 3 * MILLION },
  ],
])('a quarter after 900 million: %s', (_name, taxpayer, revenue, expected) => {
  expect(sheet(taxpayer, revenue, 900 * MILLION, [sale('2026-02-01', 900)])).toMatchObject(expected);
});

test('a year’s quarters use the allowance once between them', () => {
  fc.assert(
    fc.property(fc.array(fc.tuple(fc.nat(400), fc.nat(200)), { minLength: 4, maxLength: 4 }), (quarters) => {
      let before = 0;
      const allowances = quarters.flatMap(([goods, services]) => {
        const { activities } = sheet(
          { kind: 'onRevenue' },
          [sale('2026-05-01', goods), sale('2026-05-01', services, 'services')],
          before,
        );
        before += (goods + services) * MILLION;
        return activities.map(({ allowance }) => allowance);
      });
      expect(add(allowances)).toBe(Math.min(before, 1000 * MILLION));
    }),
    SEEDED,
  );
});

test.each([
  [null, '2026-06-01', 799, 0, []],
  [null, '2026-06-01', 800, 0, ['nearing']],
  ['exempt', '2026-06-01', 1001, 0, ['crossed']],
  ['exempt', '2027-01-20', 5, 900, ['revenue 2027-01-31']],
  ['onRevenue', '2026-07-15', 900, 1500, []],
  ['onRevenue', '2026-07-16', 2500, 1500, ['nearing', 'quarter 2026-07-31']],
  ['onRevenue', '2027-06-01', 2500, 1500, []],
  ['onProfit', '2027-03-18', 900, 60_000, ['month 2027-03-20', 'settlement 2027-03-31']],
  ['company', '2026-07-20', 90_000, 0, []],
])(
  '%s on %s, with %i million this year and %i last, is warned of %j',
  (kind, today, current, last, expected) => {
    const revenue = { current: current * MILLION, last: last * MILLION, closedQuarters: 0 };
    const warnings = taxWarnings(kind && taxpayerSchema.parse({ kind }), today, revenue);
    expect(warnings.map((one) => (one.form ? `${one.form} ${one.day}` : one.kind))).toEqual(expected);
  },
);
