import { toMajor } from '@shared/money/money';
import { type Cell, figure } from '@shared/sheets/writeCsv';
import { readEntries, readPostedDays, withNames } from '../../books/queries/postings';
import type { DayRange } from '../../books/queries/reports';
import type { Session } from '../../controls/session';
import { type AccountNamer, entryText } from '../../language/accounts';
import { i18n } from '../../language/i18n';
import type { Exported } from '../../spreadsheets/saving';

/** One line of double entry for each posting, for an accountant. */
export async function exportPostings(
  { books: { db }, shop }: Session,
  range: DayRange,
  nameOf: AccountNamer,
): Promise<Exported> {
  const { t } = i18n;
  const rows: Cell[][] = [
    [
      t('common.date'),
      t('purchases.number'),
      t('purchases.entry'),
      t('money.debit'),
      t('money.credit'),
      t('fields.amount'),
    ],
  ];
  for (const day of await readPostedDays(db, shop, range))
    for (const entry of await withNames(db, await readEntries(db, shop, day))) {
      const { number, text } = entryText(entry, nameOf);
      for (const { from, to, amount } of entry.postings)
        rows.push([day.day, number, text, nameOf(to), nameOf(from), figure(toMajor(amount, shop.currency))]);
    }
  return { name: `postings-${range.from}-${range.to}`, rows };
}
