import { Button, Checkbox, SimpleGrid, Text, TextInput } from '@mantine/core';
import type { Minor } from '@shared/money/money';
import { likelyCash } from '@shared/payments/tender';
import type { Mode } from '@shared/shop/shop';
import type { ReactElement } from 'react';
import { useTranslation } from 'react-i18next';
import { Choice } from '../../controls/Choice';
import { AmountField } from '../../controls/NumberFields';
import { useFormats } from '../../controls/session';
import { TransferCode } from './TransferCode';
import { type Entry, type Terms, type TransferState, restOf, suggestedAmount } from './paying';

interface EntryFieldsProps {
  orderId: string | null;
  mode: Mode;
  entry: Entry;
  terms: Terms;
  remaining: Minor;
  onChange: (changes: Partial<Entry>) => void;
}

export function EntryFields({
  orderId,
  mode,
  entry,
  terms,
  remaining,
  onChange,
}: EntryFieldsProps): ReactElement {
  const { t } = useTranslation();
  const { amount: written, money } = useFormats();
  const { option } = entry;
  const rest = restOf(entry, terms);
  const suggested = suggestedAmount(option, remaining, terms.cashStep);
  const transferStates: TransferState[] = terms.terms.includes('transfer')
    ? ['arrived', 'unverified', 'awaited']
    : ['arrived', 'unverified'];
  const text = (field: 'reference' | 'cardBrand' | 'cardLast4'): ReactElement => (
    <TextInput
      label={t(`fields.${field}`)}
      autoComplete="off"
      value={entry[field]}
      onChange={(event) => onChange({ [field]: event.target.value })}
    />
  );
  return (
    <>
      {rest === null && (
        <AmountField
          data-autofocus
          size="lg"
          label={t(option === 'cash' ? 'pay.tendered' : 'fields.amount')}
          placeholder={written(suggested)}
          value={entry.amount}
          onChange={(amount) => onChange({ amount })}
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
      {option === 'card' && (
        <>
          <Text size="sm" c="dimmed">
            {t('pay.cardHint')}
          </Text>
          <SimpleGrid cols={3} spacing="xs">
            {text('cardBrand')}
            {text('cardLast4')}
            {text('reference')}
          </SimpleGrid>
        </>
      )}
      {rest !== null && rest !== 'transfer' && option !== 'link' && (
        <Text py="xs">{t(`pay.rest.${rest}`, { amount: money(remaining) })}</Text>
      )}
      {option === 'later' && terms.terms.includes('account') && (
        <Checkbox
          label={t('pay.onAccount')}
          checked={entry.onAccount}
          onChange={(event) => onChange({ onAccount: event.target.checked })}
        />
      )}
    </>
  );
}
