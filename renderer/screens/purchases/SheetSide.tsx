import { Autocomplete, Group, SimpleGrid, Text } from '@mantine/core';
import { WRITE_OFF_REASONS } from '@shared/purchasing/stockDocument';
import { supplierNamed } from '@shared/purchasing/supplier';
import { type ReactElement, useMemo } from 'react';
import { useTranslation } from 'react-i18next';
import { listSuppliers } from '../../books/queries/purchases';
import { ignoringAccents } from '../../controls/AddressFields';
import { Choice, PickOne } from '../../controls/Choice';
import { DiscountField } from '../../controls/DiscountField';
import { CheckField, TextField } from '../../controls/Fields';
import { Figure } from '../../controls/Figures';
import { AmountField } from '../../controls/NumberFields';
import { Warning } from '../../controls/Page';
import { bindTo } from '../../controls/bind';
import { useSession } from '../../controls/session';
import { useQuery } from '../../controls/useQuery';
import { MethodField } from './MethodField';
import { paidOf, paysOf, sheetTotals } from './booking';
import { type ChangeSheet, NO_SUPPLIER, type Sheet } from './sheet';

interface SideProps {
  sheet: Sheet;
  change: ChangeSheet;
}

function SupplierField({ sheet: { supplier, source }, change }: SideProps): ReactElement {
  const { t } = useTranslation();
  const { formats } = useSession();
  const suppliers = useQuery(listSuppliers);
  const names = useMemo(() => [...new Set(suppliers?.map(({ name }) => name))], [suppliers]);
  const known = supplierNamed(suppliers ?? [], supplier.name);
  const state = known
    ? t(known.debt < 0 ? 'purchases.theyOwe' : 'purchases.weOwe', {
        amount: formats.money(Math.abs(known.debt)),
      })
    : t('purchases.newSupplier');
  return (
    <Autocomplete
      label={t('fields.supplier')}
      description={suppliers && supplier.name.trim() !== '' && state}
      inputWrapperOrder={['label', 'input', 'description']}
      disabled={source !== null}
      data={names}
      limit={30}
      filter={ignoringAccents}
      selectFirstOptionOnChange
      onBlur={() => known && change({ supplier: { ...supplier, name: known.name } })}
      value={supplier.name}
      onChange={(name) =>
        change(({ invoice }) => ({ supplier: { ...(invoice ? supplier : NO_SUPPLIER), name } }))
      }
    />
  );
}

export function SheetSide({ sheet, change }: SideProps): ReactElement {
  const { t } = useTranslation();
  const { shop, formats } = useSession();
  const { kind, invoice } = sheet;
  const bind = bindTo(sheet, change);
  const totals = sheetTotals(sheet, shop.currency);
  const isTrade = kind === 'purchase' || kind === 'supplierReturn';
  const total = isTrade ? totals.total : totals.subtotal;
  const pays = paysOf(sheet);
  return (
    <>
      {kind === 'writeOff' ? (
        <PickOne
          label={t('fields.reason')}
          none={t('purchases.chooseReason')}
          options={WRITE_OFF_REASONS.map((value) => ({ value, label: t(`purchases.reasons.${value}`) }))}
          {...bind('reason')}
        />
      ) : (
        <SupplierField sheet={sheet} change={change} />
      )}
      <SimpleGrid cols={isTrade ? 2 : 1} spacing="xs">
        {isTrade && <TextField label={t('purchases.reference')} {...bind('reference')} />}
        <TextField label={t('fields.note')} {...bind('note')} />
      </SimpleGrid>
      {isTrade && (
        <>
          <DiscountField key={invoice?.key} label={t('purchases.discount')} {...bind('discount')} />
          <SimpleGrid cols={2} spacing="xs">
            <AmountField label={t('fields.freight')} {...bind('freight', 0)} />
            <AmountField
              label={t('fields.tax')}
              placeholder={totals.tax > 0 ? formats.amount(totals.tax) : undefined}
              {...bind('tax')}
            />
          </SimpleGrid>
          {totals.tax > 0 && (
            <CheckField size="xs" label={t('purchases.taxDeducted')} {...bind('isTaxDeducted')} />
          )}
        </>
      )}
      <div style={{ marginTop: 'auto' }}>
        {total !== totals.subtotal && <Figure label={t('totals.subtotal')} amount={totals.subtotal} />}
        <Group
          justify="space-between"
          align="baseline"
          wrap="nowrap"
          role="group"
          aria-label={t('totals.total')}
        >
          <Text fw={600}>{t('totals.total')}</Text>
          <Text className="amount" fz={24} fw={700}>
            {formats.money(total)}
          </Text>
        </Group>
      </div>
      {invoice && invoice.total !== total && (
        <Warning flex="none">
          {t('purchases.invoiceDiffers', { amount: formats.money(invoice.total) })}
        </Warning>
      )}
      {isTrade && (
        <>
          <Choice
            hideLabel
            size="xs"
            label={t('purchases.payment')}
            options={['all', 'part', 'later']}
            labelOf={(option) => t(`purchases.pays.${kind}.${option}`)}
            value={pays}
            onChange={(next) => change({ pays: next })}
          />
          {pays === 'part' && (
            <AmountField
              autoFocus={sheet.paid === null}
              aria-label={t('purchases.paidNow')}
              placeholder={t('purchases.paidNow')}
              {...bind('paid')}
            />
          )}
          {pays !== 'later' && <MethodField value={sheet} onChange={change} />}
          {pays !== 'all' && (
            <Figure label={t(`purchases.onAccount.${kind}`)} amount={total - (paidOf(sheet, total) || 0)} />
          )}
        </>
      )}
    </>
  );
}
