import { toMajor } from '@shared/money/money';
import { csvLines, figure } from '@shared/sheets/writeCsv';
import { readEntries, readPostedDays, withNames } from '../../books/queries/postings';
import type { DayRange } from '../../books/queries/reports';
import type { Session } from '../../controls/session';
import { saveFile } from '../../host/files';
import { type AccountNamer, entryText } from '../../language/accounts';
import { i18n } from '../../language/i18n';
import { csvBlob } from '../../spreadsheets/csv';

/** One line of double entry for each posting, for an accountant. */
export async function exportPostings(
  { books: { db }, shop }: Session,
  range: DayRange,
  nameOf: AccountNamer,
): Promise<void> {
  const { t } = i18n;
  const parts = [
    csvLines([
      [
        t('common.date'),
        t('purchases.number'),
        t('purchases.entry'),
        t('money.debit'),
        t('money.credit'),
        t('fields.amount'),
      ],
    ]),
  ];
  for (const day of await readPostedDays(db, shop, range))
    for (const entry of await withNames(db, await readEntries(db, shop, day))) {
      const { number, text } = entryText(entry, nameOf);
      parts.push(
        csvLines(
          entry.postings.map(({ from, to, amount }) => [
            day.day,
            number,
            text,
            nameOf(to),
            nameOf(from),
            figure(toMajor(amount, shop.currency)),
          ]),
        ),
      );
    }
  await saveFile(`postings-${range.from}-${range.to}.csv`, csvBlob(parts));
}
