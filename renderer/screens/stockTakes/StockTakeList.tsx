import { type StockTake, takesOverlap } from '@shared/stock/stockTake';
import { type ReactElement, useCallback, useState } from 'react';
import { useTranslation } from 'react-i18next';
import { startStockTake } from '../../books/commands/stockTakes';
import { listCategories } from '../../books/queries/catalogue';
import type { Paging } from '../../books/queries/lists';
import { listStockTakes, openStockTakes } from '../../books/queries/stock';
import { Badge } from '../../controls/Badge';
import { PickOne } from '../../controls/Choice';
import { FormDialog } from '../../controls/Dialog';
import { ListTable } from '../../controls/ListTable';
import { Empty, Hint } from '../../controls/Page';
import { openDialog } from '../../controls/dialogs';
import { go } from '../../controls/navigation';
import { useSession } from '../../controls/session';
import { usePaged } from '../../controls/usePaged';
import { useQuery } from '../../controls/useQuery';
import { useSearchQuery } from '../../controls/useSearchQuery';
import { useSignedIn } from '../staff/signedIn';

const COLORS = { open: 'blue', booked: 'jade', cancelled: 'gray' };

export function TakeBadge({ take: { status } }: { take: StockTake }): ReactElement {
  const { t } = useTranslation();
  return <Badge color={COLORS[status]}>{t(`counts.statuses.${status}`)}</Badge>;
}

/** Starts a stock-take, or resumes an open one that covers the same goods. */
function StartDialog(): ReactElement {
  const { t } = useTranslation();
  const { books } = useSession();
  const [category, setCategory] = useState<string | null>(null);
  const categories = useSearchQuery(() => listCategories(books), [books]) ?? [];
  const open = useQuery(openStockTakes)?.find((take) => takesOverlap(take.category, category));
  const start = async (once: { id: string }): Promise<void> =>
    go('stock', `take:${(open ?? (await books.run(startStockTake, { category }, once))).id}`);
  return (
    <FormDialog
      title={t('counts.start')}
      isQuestion
      submitLabel={open ? t('counts.carryOn', { number: open.number }) : t('counts.begin')}
      onSubmit={start}
    >
      <PickOne
        label={t('counts.scope')}
        none={t('counts.wholeShop')}
        options={categories.map((name) => ({ value: name, label: name }))}
        value={category}
        onChange={setCategory}
      />
      <Hint>{t('counts.startHint')}</Hint>
    </FormDialog>
  );
}

export function showStartDialog(): void {
  openDialog(<StartDialog />);
}

export function StockTakeList(): ReactElement {
  const { t } = useTranslation();
  const { books, formats } = useSession();
  const seesCosts = useSignedIn().may('stock');
  const paged = usePaged(useCallback((paging: Paging) => listStockTakes(books.db, paging), [books]));
  return (
    <ListTable
      paged={paged}
      onOpen={({ id }) => go('stock', `take:${id}`)}
      empty={<Empty title={t('counts.none')} hint={t('counts.startHint')} />}
      columns={[
        {
          heading: t('purchases.number'),
          cell: ({ number }) => <span className="order-number">{number}</span>,
        },
        { heading: t('common.date'), cell: ({ at }) => formats.dateTime(at) },
        { heading: t('counts.scope'), cell: ({ category }) => category ?? t('counts.wholeShop') },
        { heading: t('columns.status'), cell: (take) => <TakeBadge take={take} /> },
        {
          heading: t('counts.value'),
          isAmount: true,
          cell: ({ booked, over, short }) => booked > 0 && seesCosts && formats.money(over - short),
        },
      ]}
    />
  );
}
