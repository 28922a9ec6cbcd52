import { Button, Group } from '@mantine/core';
import type { CustomerEntry } from '@shared/customers/account';
import type { ReactElement } from 'react';
import { useTranslation } from 'react-i18next';
import { reverseCollection } from '../../books/commands/debts';
import { LongRows } from '../../controls/LongRows';
import { ask } from '../../controls/confirm';
import { showDocument } from '../../controls/printing/showDocument';
import { useSession } from '../../controls/session';
import { collectionPaper } from '../../documents/slipPapers';

/** A customer's collections, write-offs, store credit and points, newest first. */
export function AccountEntries({
  entries,
  name,
}: {
  entries: readonly CustomerEntry[];
  name: string;
}): ReactElement {
  const { t } = useTranslation();
  const { books, shop, formats } = useSession();
  const reversed = new Set(entries.map(({ slip }) => slip?.reverses));
  const signed = (amount: number, text: string): string =>
    amount === 0 ? '' : `${amount > 0 ? '+' : ''}${text}`;
  const actionsOf = (entry: CustomerEntry): ReactElement | null => {
    const { id, slip } = entry;
    const reverse = (): void =>
      ask({
        title: t('common.reverse'),
        text: t('money.reverseText', {
          number: slip?.number,
          amount: formats.money(Math.abs(slip?.amount ?? 0)),
        }),
        danger: true,
        onYes: (once) => books.run(reverseCollection, { id }, once),
      });
    return (
      slip && (
        <Group gap={4} justify="flex-end" wrap="nowrap">
          {!slip.reverses && !slip.isFromBank && !reversed.has(id) && (
            <Button size="compact-xs" variant="default" onClick={reverse}>
              {t('common.reverse')}
            </Button>
          )}
          <Button
            size="compact-xs"
            variant="default"
            onClick={() => showDocument(collectionPaper(shop, entry, name))}
          >
            {t('documents.print')}
          </Button>
        </Group>
      )
    );
  };
  return (
    <div className="panel list-panel" tabIndex={0}>
      <LongRows
        rows={entries.toReversed()}
        columns={[
          { heading: t('common.date'), cell: ({ at }) => formats.dateTime(at) },
          { heading: t('purchases.number'), cell: ({ slip, order }) => slip?.number ?? order?.number },
          {
            heading: t('purchases.entry'),
            cell: ({ kind, slip, note }) =>
              [
                t(slip?.reverses ? 'purchases.entries.reversal' : `debts.entries.${kind}`),
                slip && t(`methods.${slip.method}`),
                note,
              ]
                .filter(Boolean)
                .join(' · '),
          },
          {
            heading: t('fields.amount'),
            isAmount: true,
            cell: ({ slip, debt }) =>
              (slip?.amount ?? debt) === 0 ? '' : formats.money(slip?.amount ?? debt),
          },
          {
            heading: t('methods.store_credit'),
            isAmount: true,
            cell: ({ credit }) => signed(credit, formats.amount(credit)),
          },
          ...(entries.some(({ points }) => points !== 0)
            ? [
                {
                  heading: t('debts.points'),
                  isAmount: true,
                  cell: ({ points }: CustomerEntry) => signed(points, formats.count(points)),
                },
              ]
            : []),
          { heading: '', width: 150, cell: actionsOf },
        ]}
      />
    </div>
  );
}
