import { Button, Radio, Stack } from '@mantine/core';
import type { UnknownItem } from '@shared/importing/known';
import type { Match } from '@shared/purchasing/matching';
import { type ReactElement, useRef } from 'react';
import { useTranslation } from 'react-i18next';
import { matchItem } from '../../books/commands/importOrders';
import { Dialog } from '../../controls/Dialog';
import { Detail } from '../../controls/Figures';
import { RowsTable } from '../../controls/ListTable';
import { Hint, Section } from '../../controls/Page';
import { openDialog, useClose } from '../../controls/dialogs';
import { useSession } from '../../controls/session';
import { ErrorNote, useAction } from '../../controls/useAction';
import { ItemSearch } from '../stock/ItemSearch';
import { preview, useImport } from './importState';

const ITEMS_SHOWN = 20;

function MatchDialog({ item }: { item: UnknownItem }): ReactElement {
  const { t } = useTranslation();
  const { books, shop } = useSession();
  const close = useClose();
  const box = useRef<HTMLInputElement>(null);
  const action = useAction();
  const pick = ({ product, variant }: Match): void =>
    action.run(async () => {
      await books.run(matchItem, { ...item, productId: product.id, variantId: variant.id });
      close();
      await preview(shop);
    });
  return (
    <Dialog title={t('importing.match')} size={620}>
      <Stack gap="xs" mih={380}>
        <Hint>{[item.name, item.sku].filter(Boolean).join(' · ')}</Hint>
        <ItemSearch box={box} onPick={pick} />
        <ErrorNote error={action.error} />
      </Stack>
    </Dialog>
  );
}

/** Asks whether a marketplace's orders are current trade or history, and which products its unknown items match. */
export function MarketplaceChoices({ unknownItems }: { unknownItems: UnknownItem[] }): ReactElement {
  const { t } = useTranslation();
  const purpose = useImport((state) => state.purpose);
  return (
    <>
      <Section title={t('importing.purpose')} hint={purpose ? undefined : t('importing.choosePurpose')}>
        <Radio.Group
          aria-label={t('importing.purpose')}
          value={purpose}
          onChange={(chosen) => useImport.setState({ purpose: chosen === 'trade' ? 'trade' : 'history' })}
        >
          <Stack gap="xs">
            {(['trade', 'history'] as const).map((value) => (
              <Radio
                key={value}
                value={value}
                label={t(`importing.purposes.${value}`)}
                description={t(`importing.purposeHints.${value}`)}
              />
            ))}
          </Stack>
        </Radio.Group>
      </Section>
      {purpose !== 'history' && unknownItems.length > 0 && (
        <Section
          title={t('importing.unknownItems', { total: unknownItems.length })}
          hint={t('importing.unknownHint')}
        >
          <RowsTable
            rows={unknownItems.slice(0, ITEMS_SHOWN)}
            columns={[
              { heading: t('columns.sku'), width: 180, cell: ({ sku }) => sku },
              { heading: t('columns.name'), cell: ({ name }) => name },
              {
                heading: t('importing.inCatalogue'),
                width: 190,
                cell: (item) => (
                  <Button
                    size="compact-sm"
                    variant="default"
                    onClick={() => openDialog(<MatchDialog item={item} />)}
                  >
                    {t('importing.match')}
                  </Button>
                ),
              },
            ]}
          />
          {unknownItems.length > ITEMS_SHOWN && <Detail>{t('importing.moreItems')}</Detail>}
        </Section>
      )}
    </>
  );
}
