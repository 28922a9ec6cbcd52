import { Button, SimpleGrid, Text } from '@mantine/core';
import type { Minor } from '@shared/money/money';
import type { GatewayName } from '@shared/online/connection';
import { likelyCash } from '@shared/payments/tender';
import type { Mode } from '@shared/shop/shop';
import type { ReactElement } from 'react';
import { useTranslation } from 'react-i18next';
import { Choice } from '../../controls/Choice';
import { CheckField, TextField } from '../../controls/Fields';
import { AmountField } from '../../controls/NumberFields';
import { Hint } from '../../controls/Page';
import { type Change, bindTo } from '../../controls/bind';
import { useFormats } from '../../controls/session';
import { TransferCode } from './TransferCode';
import { type Entry, type Terms, type TransferState, restOf, suggestedAmount } from './paying';

interface EntryFieldsProps {
  orderId: string | null;
  mode: Mode;
  entry: Entry;
  terms: Terms;
  remaining: Minor;
  gateways: GatewayName[];
  hasCustomer: boolean;
  /** What the customer has in store credit and points. */
  credit: Minor;
  onChange: Change<Entry>;
}

export function EntryFields({
  orderId,
  mode,
  entry,
  terms,
  remaining,
  gateways,
  hasCustomer,
  credit,
  onChange,
}: EntryFieldsProps): ReactElement {
  const { t } = useTranslation();
  const { amount: written, money } = useFormats();
  const { option } = entry;
  const provider = entry.provider ?? gateways[0];
  const rest = restOf(entry, terms);
  const suggested = suggestedAmount(option, remaining, terms.cashStep);
  const transferStates: TransferState[] = terms.terms.includes('transfer')
    ? ['arrived', 'unverified', 'awaited']
    : ['arrived', 'unverified'];
  const bind = bindTo(entry, onChange);
  return (
    <>
      {rest === null && (
        <AmountField
          data-autofocus
          size="lg"
          label={t(option === 'cash' ? 'pay.tendered' : 'fields.amount')}
          placeholder={written(suggested)}
          {...bind('amount')}
        />
      )}
      {option === 'cash' && (
        <SimpleGrid cols={4} spacing="xs">
          {[suggested, ...likelyCash(suggested)].map((amount) => (
            <Button
              key={amount}
              variant="default"
              size="md"
              px={4}
              tabIndex={-1}
              onMouseDown={(event) => event.preventDefault()}
              onClick={() => onChange({ amount })}
            >
              {written(amount)}
            </Button>
          ))}
        </SimpleGrid>
      )}
      {option === 'bank_transfer' && (
        <>
          <Choice
            hideLabel
            label={t('methods.bank_transfer')}
            value={entry.transfer}
            options={transferStates}
            labelOf={(state) => t(`pay.transfer.${state}`)}
            onChange={(transfer) => onChange({ transfer })}
          />
          {orderId && (
            <TransferCode
              mode={mode}
              orderId={orderId}
              amount={rest === null ? (entry.amount ?? remaining) : remaining}
            />
          )}
        </>
      )}
      {option === 'store_credit' && <Hint>{t('debts.spendable', { amount: money(credit) })}</Hint>}
      {option === 'card' && (
        <>
          <Hint>{t('pay.cardHint')}</Hint>
          <SimpleGrid cols={3} spacing="xs">
            {(['cardBrand', 'cardLast4', 'reference'] as const).map((field) => (
              <TextField key={field} label={t(`fields.${field}`)} autoComplete="off" {...bind(field)} />
            ))}
          </SimpleGrid>
        </>
      )}
      {option === 'link' && provider && (
        <>
          <Choice
            hideLabel
            label={t('pay.ways.link')}
            options={gateways}
            labelOf={(name) => t(`providers.${name}`)}
            value={provider}
            onChange={(name) => onChange({ provider: name })}
          />
          <Hint>{t('links.hint')}</Hint>
          {provider === 'stripe' && hasCustomer && (
            <CheckField label={t('links.savesCard')} {...bind('savesCard')} />
          )}
        </>
      )}
      {rest !== null && rest !== 'transfer' && option !== 'link' && (
        <Text py="xs">{t(`pay.rest.${rest}`, { amount: money(remaining) })}</Text>
      )}
      {option === 'later' && terms.terms.includes('account') && (
        <CheckField label={t('pay.onAccount')} {...bind('onAccount')} />
      )}
    </>
  );
}
