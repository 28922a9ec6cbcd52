import { Anchor, Stack } from '@mantine/core';
import { itemName } from '@shared/catalogue/product';
import { refuseBarcode, unitText, withUnit } from '@shared/catalogue/units';
import { type StockEntry, onShelfOf } from '@shared/stock/stock';
import { type ReactElement, useCallback, useState } from 'react';
import { useTranslation } from 'react-i18next';
import { enterStock } from '../../books/commands/stock';
import { type StockRow, listMovements } from '../../books/queries/catalogue';
import type { Paging } from '../../books/queries/lists';
import { Dialog, FormDialog } from '../../controls/Dialog';
import { ListTable } from '../../controls/ListTable';
import { NumberField } from '../../controls/NumberFields';
import { Empty, Hint } from '../../controls/Page';
import { ReasonField } from '../../controls/ReasonField';
import { useClose } from '../../controls/dialogs';
import { type Screen, go } from '../../controls/navigation';
import { useSession } from '../../controls/session';
import { usePaged } from '../../controls/usePaged';

interface StockDialogProps {
  row: StockRow;
}

export function EntryDialog({ row, kind }: StockDialogProps & { kind: StockEntry }): ReactElement {
  const { t } = useTranslation();
  const { books, formats } = useSession();
  const suggestions = t(`stock.reasons.${kind}`).split('; ');
  const [quantity, setQuantity] = useState<string | null>(null);
  const [reason, setReason] = useState(kind === 'adjust' ? '' : (suggestions[0] ?? ''));
  return (
    <FormDialog
      title={`${t(`stock.actions.${kind}`)}: ${itemName(row)}`}
      onSubmit={(once) => {
        refuseBarcode(quantity ?? '');
        return books.run(
          enterStock,
          { variantId: row.variant.id, kind, quantity: quantity ?? '', reason },
          once,
        );
      }}
    >
      <Hint>
        {t('stock.now', { quantity: withUnit(formats.number(onShelfOf(row.level)), row.product) })}
        {kind === 'count' &&
          row.level.toPack !== '0' &&
          `. ${t('stock.withToPack', { quantity: formats.number(row.level.toPack) })}`}
      </Hint>
      <NumberField
        data-autofocus
        label={t(`stock.quantities.${kind}`)}
        description={kind === 'receive' && t('stock.quickReceiveHint')}
        rightSection={unitText(row.product)}
        rightSectionWidth={unitText(row.product) ? 60 : undefined}
        value={quantity}
        onChange={setQuantity}
      />
      <ReasonField data={suggestions} value={reason} onChange={setReason} />
    </FormDialog>
  );
}

export function MovementsDialog({ row }: StockDialogProps): ReactElement {
  const { t } = useTranslation();
  const { books, formats } = useSession();
  const close = useClose();
  const paged = usePaged(
    useCallback((paging: Paging) => listMovements(books.db, row.variant.id, paging), [books, row]),
  );
  const signed = (quantity: string): string => (quantity === '0' ? '' : formats.change(quantity));
  const link = (number: string, screen: Screen, id: string): ReactElement => (
    <Anchor
      component="button"
      inherit
      onClick={() => {
        close();
        go(screen, id);
      }}
    >
      {number}
    </Anchor>
  );
  return (
    <Dialog title={itemName(row)} size={860}>
      <Stack mah="70vh">
        <ListTable
          paged={paged}
          empty={<Empty title={t('stock.noMovements')} />}
          columns={[
            { heading: t('common.date'), cell: ({ at }) => formats.dateTime(at) },
            {
              heading: t('stock.movement'),
              cell: ({ kind, counted }) =>
                t(`stock.kinds.${kind}`) + (counted === null ? '' : `: ${formats.number(counted)}`),
            },
            {
              heading: t('fields.reason'),
              cell: ({ order, document, kind, reason }) => {
                if (order) return link(order.number, 'orders', order.id);
                return document
                  ? link(document.number, 'stock', `${kind === 'count' ? 'take' : 'document'}:${document.id}`)
                  : reason;
              },
            },
            { heading: t('stock.reserved'), isAmount: true, cell: ({ reserved }) => signed(reserved) },
            { heading: t('stock.toPack'), isAmount: true, cell: ({ toPack }) => signed(toPack) },
            { heading: t('stock.change'), isAmount: true, cell: ({ onHand }) => signed(onHand) },
            {
              heading: t('stock.onHand'),
              isAmount: true,
              cell: ({ onHandAfter }) => formats.number(onHandAfter),
            },
          ]}
        />
      </Stack>
    </Dialog>
  );
}
