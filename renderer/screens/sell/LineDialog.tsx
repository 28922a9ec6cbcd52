import { Button, SimpleGrid, TextInput } from '@mantine/core';
import type { BasketLine } from '@shared/selling/basket';
import { goodsName } from '@shared/selling/goods';
import type { QuotedLine } from '@shared/selling/quote';
import { type ReactElement, useState } from 'react';
import { useTranslation } from 'react-i18next';
import { newId } from '../../books/db/ids';
import { PickOne, named } from '../../controls/Choice';
import { FormDialog } from '../../controls/Dialog';
import { DiscountField } from '../../controls/DiscountField';
import { AmountField, NumberField, PriceField } from '../../controls/NumberFields';
import { openDialog, useClose } from '../../controls/dialogs';
import { useSession } from '../../controls/session';
import { useAll } from '../../controls/useQuery';
import { putLine, removeLine } from './cart';

type Existing = { line: BasketLine; quoted: QuotedLine } | null;

function LineDialog({ existing }: { existing: Existing }): ReactElement {
  const { t } = useTranslation();
  const { shop, formats } = useSession();
  const close = useClose();
  const taxClasses = useAll('taxClasses');
  const [line, setLine] = useState<BasketLine>(
    () =>
      existing?.line ?? {
        type: 'free',
        id: newId(),
        name: '',
        unitPrice: '',
        quantity: '1',
        discount: null,
        surcharge: 0,
        taxClassId: shop.defaultTaxClassId,
      },
  );
  const remove = (): void => {
    removeLine(line.id);
    close();
  };
  return (
    <FormDialog
      title={existing ? goodsName(existing.quoted) : t('sell.freeLine')}
      submitLabel={t(existing ? 'common.save' : 'common.add')}
      onSubmit={() => putLine(line)}
      aside={
        existing && (
          <Button variant="subtle" color="red" onClick={remove}>
            {t('common.remove')}
          </Button>
        )
      }
    >
      {line.type === 'free' && (
        <TextInput
          data-autofocus={!existing || undefined}
          label={t('fields.name')}
          value={line.name}
          onChange={(event) => setLine({ ...line, name: event.target.value })}
        />
      )}
      <SimpleGrid cols={2} spacing="sm">
        <PriceField
          label={t('fields.unitPrice')}
          placeholder={
            line.type === 'product' && line.unitPrice === null && existing
              ? formats.price(existing.quoted.unitPrice)
              : undefined
          }
          value={line.unitPrice || null}
          onChange={(unitPrice) =>
            setLine(line.type === 'free' ? { ...line, unitPrice: unitPrice ?? '' } : { ...line, unitPrice })
          }
        />
        <NumberField
          data-autofocus={existing ? true : undefined}
          label={t('fields.quantity')}
          value={line.quantity || null}
          onChange={(quantity) => setLine({ ...line, quantity: quantity ?? '' })}
        />
        <DiscountField
          label={t('fields.discount')}
          value={line.discount}
          onChange={(discount) => setLine({ ...line, discount })}
        />
        <AmountField
          label={t('fields.surcharge')}
          value={line.surcharge === 0 ? null : line.surcharge}
          onChange={(surcharge) => setLine({ ...line, surcharge: surcharge ?? 0 })}
        />
      </SimpleGrid>
      {line.type === 'free' && (
        <PickOne
          label={t('fields.taxClassId')}
          none={t('common.noTax')}
          options={named(taxClasses)}
          value={line.taxClassId}
          onChange={(taxClassId) => setLine({ ...line, taxClassId })}
        />
      )}
    </FormDialog>
  );
}

/** With no line, adds a free-text one. */
export function showLineDialog(existing: Existing): void {
  openDialog(<LineDialog existing={existing} />);
}
