import { type PriceList, isInForce } from '@shared/pricing/priceList';
import type { ReactElement } from 'react';
import { useTranslation } from 'react-i18next';
import { Badge } from '../../controls/Badge';
import { RowsTable } from '../../controls/ListTable';
import { AddButton, Empty, Page } from '../../controls/Page';
import { go } from '../../controls/navigation';
import { useSession } from '../../controls/session';
import { useAll } from '../../controls/useQuery';
import { useToday } from '../../controls/useToday';

export function PriceLists(): ReactElement {
  const { t } = useTranslation();
  const { formats } = useSession();
  const lists = useAll('priceLists');
  const today = useToday();
  const stateOf = (list: PriceList): ReactElement =>
    isInForce(list, today) ? (
      <Badge>{t('priceLists.inForce')}</Badge>
    ) : (
      <Badge color="gray">{t((list.startsOn ?? '') > today ? 'priceLists.coming' : 'priceLists.over')}</Badge>
    );
  return (
    <Page
      hasBack
      title={t('priceLists.title')}
      actions={<AddButton label={t('priceLists.add')} onClick={() => go('products', 'list:new')} />}
    >
      <div className="panel list-panel" aria-busy={!lists}>
        {lists?.length === 0 && <Empty title={t('priceLists.empty')} hint={t('priceLists.emptyHint')} />}
        {lists && lists.length > 0 && (
          <RowsTable
            rows={lists}
            onOpen={({ id }) => go('products', `list:${id}`)}
            columns={[
              { heading: t('fields.name'), cell: ({ name }) => <span className="row-name">{name}</span> },
              { heading: t('fields.group'), cell: ({ group }) => group || t('priceLists.everyone') },
              { heading: t('fields.startsOn'), cell: ({ startsOn }) => startsOn && formats.day(startsOn) },
              { heading: t('fields.endsOn'), cell: ({ endsOn }) => endsOn && formats.day(endsOn) },
              {
                heading: t('fields.percentOff'),
                isAmount: true,
                cell: ({ percentOff }) => percentOff && `${formats.number(percentOff)}%`,
              },
              { heading: t('columns.status'), cell: stateOf },
            ]}
          />
        )}
      </div>
    </Page>
  );
}
