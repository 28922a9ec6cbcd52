import { Text } from '@mantine/core';
import { type Product, type Variant, itemName } from '@shared/catalogue/product';
import { inPacks, perUnit, refuseBarcode, variantLabel, withUnit } from '@shared/catalogue/units';
import { decimalSchema, validate } from '@shared/input';
import { dec } from '@shared/money/money';
import { Refusal } from '@shared/refusal';
import { availableOf } from '@shared/stock/stock';
import { type ReactElement, useState } from 'react';
import { useTranslation } from 'react-i18next';
import { z } from 'zod';
import { newId } from '../../books/db/ids';
import { withStock } from '../../books/queries/catalogue';
import { Dialog, FormDialog } from '../../controls/Dialog';
import { Detail } from '../../controls/Figures';
import { NumberField, PriceField } from '../../controls/NumberFields';
import { Picker } from '../../controls/Picker';
import { useClose } from '../../controls/dialogs';
import { useSession } from '../../controls/session';
import { useLiveQuery } from '../../controls/useLiveQuery';
import { addPick, putLine } from './cart';

interface PickProps {
  product: Product;
}

export function VariantDialog({
  product,
  variants,
  onPick,
}: PickProps & { variants: Variant[]; onPick: (variant: Variant) => void }): ReactElement {
  const { t } = useTranslation();
  const { books, formats } = useSession();
  const close = useClose();
  const levels = useLiveQuery(async () => (await withStock(books.db, [product]))[0]?.levels, [product]);
  const pick = (variant: Variant): void => {
    close();
    onPick(variant);
  };
  return (
    <Dialog title={product.name}>
      <Picker rows={variants} keyOf={({ id }) => id} onPick={pick}>
        {(variant) => {
          const level = levels?.[variant.pack?.of ?? variant.id];
          return (
            <>
              <div>
                <Text fw={550}>{variantLabel(product, variant)}</Text>
                <Detail>
                  {[
                    variant.pack && withUnit(formats.number(variant.pack.factor), product),
                    variant.sku,
                    level &&
                      t('sell.available', {
                        quantity: formats.number(
                          variant.pack
                            ? dec(inPacks(availableOf(level), variant))
                                .trunc()
                                .toFixed()
                            : availableOf(level),
                        ),
                      }),
                  ]
                    .filter(Boolean)
                    .join(' · ')}
                </Detail>
              </div>
              <span className="amount">{formats.price(variant.price)}</span>
            </>
          );
        }}
      </Picker>
    </Dialog>
  );
}

export function WeightDialog({
  product,
  variant,
  onWeighed,
}: PickProps & { variant: Variant; onWeighed: (kilograms: string) => void }): ReactElement {
  const { t } = useTranslation();
  const { formats } = useSession();
  const [typed, setTyped] = useState<string | null>(null);
  const name = itemName({ product, variant });
  const submit = (): void => {
    refuseBarcode(typed ?? '');
    const { quantity } = validate(z.object({ quantity: decimalSchema }), { quantity: typed ?? '0' });
    if (dec(quantity).isZero()) throw new Refusal('quantityNotPositive', { name, quantity });
    onWeighed(quantity);
  };
  return (
    <FormDialog title={name} size={380} submitLabel={t('common.add')} onSubmit={submit}>
      <NumberField
        data-autofocus
        size="lg"
        label={product.unit === 'kg' ? t('sell.weight') : t('fields.quantity')}
        description={perUnit(formats.price(variant.price), product)}
        value={typed}
        onChange={setTyped}
      />
    </FormDialog>
  );
}

export function OpenPriceDialog({
  name,
  pick,
}: {
  name: string;
  pick: Parameters<typeof addPick>[0];
}): ReactElement {
  const { t } = useTranslation();
  const [unitPrice, setUnitPrice] = useState<string | null>(null);
  const add = (): void =>
    putLine({
      ...pick,
      type: 'product',
      id: newId(),
      unitPrice: unitPrice ?? '',
      discount: null,
      surcharge: 0,
    });
  return (
    <FormDialog title={name} size={380} submitLabel={t('common.add')} onSubmit={add}>
      <PriceField
        data-autofocus
        size="lg"
        label={t('fields.unitPrice')}
        value={unitPrice}
        onChange={setUnitPrice}
      />
    </FormDialog>
  );
}
