import { MultiSelect, SimpleGrid } from '@mantine/core';
import { tallyIds } from '@shared/orders/tallies';
import { type Coupon, couponSchema } from '@shared/pricing/coupon';
import { type ReactElement, useState } from 'react';
import { useTranslation } from 'react-i18next';
import { saveCoupon } from '../../books/commands/rates';
import { newId } from '../../books/db/ids';
import { findProducts, listCategories } from '../../books/queries/catalogue';
import { readRows } from '../../books/queries/rows';
import { readCounts } from '../../books/queries/tallies';
import { ignoringAccents } from '../../controls/AddressFields';
import { named } from '../../controls/Choice';
import { DayField } from '../../controls/DayField';
import { DiscountField } from '../../controls/DiscountField';
import { TextField } from '../../controls/Fields';
import { AmountField, CountField } from '../../controls/NumberFields';
import type { Bind } from '../../controls/bind';
import { useSession } from '../../controls/session';
import { useQuery } from '../../controls/useQuery';
import { useSearchQuery } from '../../controls/useSearchQuery';
import { RateList } from './RateList';

const NO_DISCOUNT = { type: 'percent', percent: '' } as const;

function blankCoupon(): Coupon {
  return {
    ...couponSchema.parse({ id: newId(), code: '?', discount: { type: 'amount', amount: 0 } }),
    code: '',
    discount: NO_DISCOUNT,
  };
}

function Uses({ coupon }: { coupon: Coupon }): string {
  const { shop } = useSession();
  const counts = useQuery(readCounts, tallyIds.coupon(shop.mode, coupon.id));
  if (!counts) return '';
  const { uses = 0 } = counts;
  return coupon.usageLimit === null ? String(uses) : `${uses} / ${coupon.usageLimit}`;
}

function CouponFields({ coupon, bind }: { coupon: Coupon; bind: Bind<Coupon> }): ReactElement {
  const { t } = useTranslation();
  const { books } = useSession();
  const { db } = books;
  const [query, setQuery] = useState('');
  const categories = useSearchQuery(() => listCategories(books), [books]) ?? [];
  const products = useSearchQuery(async () => {
    const chosen = await readRows(db, 'products', coupon.productIds);
    const { rows } = await findProducts(books, { query }, { after: null, limit: 20 });
    return [...chosen, ...rows.filter(({ id }) => !coupon.productIds.includes(id))];
  }, [db, query, coupon.productIds]);
  return (
    <>
      <SimpleGrid cols={2} spacing="sm">
        <TextField data-autofocus label={t('fields.code')} {...bind('code')} />
        <DiscountField label={t('fields.discount')} {...bind('discount', NO_DISCOUNT)} />
        <DayField label={t('fields.startsOn')} {...bind('startsOn')} />
        <DayField label={t('fields.endsOn')} {...bind('endsOn')} />
      </SimpleGrid>
      <SimpleGrid cols={3} spacing="sm">
        <AmountField label={t('fields.minimumSpend')} {...bind('minimumSpend', 0)} />
        <CountField label={t('fields.usageLimit')} {...bind('usageLimit')} />
        <CountField label={t('fields.limitPerCustomer')} {...bind('limitPerCustomer')} />
      </SimpleGrid>
      <MultiSelect
        searchable
        label={t('fields.categories')}
        description={t('settings.scopeHint')}
        data={[...new Set([...categories, ...coupon.categories])]}
        filter={ignoringAccents}
        {...bind('categories')}
      />
      <MultiSelect
        searchable
        label={t('fields.productIds')}
        data={named(products)}
        filter={({ options }) => options}
        searchValue={query}
        onSearchChange={setQuery}
        {...bind('productIds')}
      />
    </>
  );
}

export function CouponSettings(): ReactElement {
  const { t } = useTranslation();
  const { books, formats } = useSession();
  const period = ({ startsOn, endsOn }: Coupon): string =>
    startsOn || endsOn ? [startsOn, endsOn].map((day) => (day ? formats.day(day) : '…')).join(' – ') : '';
  return (
    <RateList
      table="coupons"
      blank={blankCoupon}
      save={(row) => books.run(saveCoupon, row)}
      columns={[
        { heading: t('fields.code'), cell: ({ code }) => <b>{code}</b> },
        { heading: t('settings.valid'), cell: period },
        {
          heading: t('fields.discount'),
          isAmount: true,
          cell: ({ discount }) =>
            discount.type === 'percent'
              ? `${formats.number(discount.percent)}%`
              : formats.money(discount.amount),
        },
        {
          heading: t('fields.minimumSpend'),
          isAmount: true,
          cell: ({ minimumSpend }) => (minimumSpend ? formats.money(minimumSpend) : ''),
        },
        { heading: t('settings.used'), isAmount: true, cell: (coupon) => <Uses coupon={coupon} /> },
      ]}
    >
      {(bind, coupon) => <CouponFields coupon={coupon} bind={bind} />}
    </RateList>
  );
}
