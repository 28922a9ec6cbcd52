import { sumBy } from '@shared/money/money';
import { type ReactElement, useCallback } from 'react';
import { useTranslation } from 'react-i18next';
import type { Paging } from '../../books/queries/lists';
import { listHandOvers } from '../../books/queries/shipping';
import { Badge } from '../../controls/Badge';
import { ListTable, SCREENFUL } from '../../controls/ListTable';
import { Empty } from '../../controls/Page';
import { useSession } from '../../controls/session';
import { usePaged } from '../../controls/usePaged';
import { showBatches } from './papers';

/** The batches that have been handed over to carriers. Opening one shows its sheet again. */
export function HandOverList(): ReactElement {
  const { t } = useTranslation();
  const session = useSession();
  const { books, shop, formats } = session;
  const paged = usePaged(
    useCallback((paging: Paging) => listHandOvers(books.db, shop.mode, paging), [books, shop.mode]),
    SCREENFUL,
  );
  return (
    <ListTable
      paged={paged}
      onOpen={(batch) => showBatches(session, [batch])}
      empty={<Empty title={t('shipping.noHandOvers')} hint={t('shipping.noHandOversHint')} />}
      columns={[
        { heading: t('common.date'), cell: ({ at }) => formats.dateTime(at) },
        { heading: t('fields.carrier'), cell: ({ carrierName }) => carrierName || t('shipping.noCarrier') },
        {
          heading: t('shipping.titles.handOverSheet'),
          cell: ({ isOpen }) => (
            <Badge color={isOpen ? 'gray' : 'jade'}>
              {t(isOpen ? 'shipping.notPrinted' : 'shipping.printed')}
            </Badge>
          ),
        },
        { heading: t('shipping.parcels'), isAmount: true, cell: ({ shipments }) => shipments.length },
        {
          heading: 'COD',
          isAmount: true,
          cell: ({ shipments }) => formats.money(sumBy(shipments, ({ handOver }) => handOver?.amount ?? 0)),
        },
      ]}
    />
  );
}
