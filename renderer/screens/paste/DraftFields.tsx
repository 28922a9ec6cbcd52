import { Button, Group, SimpleGrid, Text, Textarea } from '@mantine/core';
import type { ChatField } from '@shared/chat/draft';
import type { ReactElement } from 'react';
import { useTranslation } from 'react-i18next';
import { AddressFields } from '../../controls/AddressFields';
import { CheckField, TextField } from '../../controls/Fields';
import { AmountField } from '../../controls/NumberFields';
import { bindTo } from '../../controls/bind';
import { doubtProps } from '../../controls/doubt';
import { useFormats } from '../../controls/session';
import { BuyerRecord } from './BuyerRecord';
import { DraftLines } from './DraftLines';
import { type Draft, hasAddress } from './draft';

const CHOICES_SHOWN = 6;

interface DraftFieldsProps {
  draft: Draft;
  /** The quantity allocated to each line when several buyers compete for the stock. */
  given?: readonly string[];
  onChange: (changes: Partial<Draft>) => void;
  onTaught: () => void;
}

export function DraftFields({ draft, given, onChange, onTaught }: DraftFieldsProps): ReactElement {
  const { t } = useTranslation();
  const { money } = useFormats();
  const { address, wardChoices, deposit, isDepositSeen } = draft;
  const bind = bindTo(draft, onChange);
  const doubt = (field: ChatField, value: unknown): string | undefined =>
    draft.unsure.includes(field)
      ? t(value === '' || value === null ? 'paste.notFound' : 'paste.check')
      : undefined;
  const isChoosing = draft.unsure.includes('ward') && wardChoices.length > 0;
  const offered = wardChoices.filter(({ name }) => name !== address.ward);

  return (
    <>
      <SimpleGrid cols={2} spacing="xs">
        <TextField {...doubtProps(doubt('name', draft.name))} label={t('fields.name')} {...bind('name')} />
        <TextField
          {...doubtProps(doubt('phone', draft.phone))}
          label={t('fields.phone')}
          {...bind('phone')}
        />
      </SimpleGrid>
      <BuyerRecord draft={draft} />
      {deposit !== null && deposit > 0 && (
        <CheckField
          label={t('paste.depositSeen', { amount: money(deposit) })}
          description={!isDepositSeen && <span className="doubt-text">{t('paste.depositUnseen')}</span>}
          {...bind('isDepositSeen')}
        />
      )}
      <AddressFields
        {...bind('address')}
        choices={wardChoices}
        doubts={{
          street: doubt('street', address.street),
          ward: isChoosing && address.ward === '' ? t('paste.choose') : doubt('ward', address.ward),
          province: doubt('province', address.province),
        }}
      />
      {isChoosing && offered.length <= CHOICES_SHOWN && (
        <Group gap={6}>
          <Text size="sm">{t(address.ward === '' ? 'paste.whichWard' : 'paste.orWard')}</Text>
          {offered.map(({ name, province }) => (
            <Button
              key={name + province}
              size="compact-sm"
              variant="light"
              onClick={() => onChange({ address: { ...address, ward: name, province } })}
            >
              {province === address.province ? name : `${name}, ${province}`}
            </Button>
          ))}
        </Group>
      )}
      {!hasAddress(address) && <div className="detail">{t('paste.held')}</div>}
      <DraftLines draft={draft} given={given} onChange={onChange} onTaught={onTaught} />
      <div className="draft-money">
        <AmountField
          {...doubtProps(doubt('shipping', draft.shipping))}
          label={t('paste.shipping')}
          placeholder={t('paste.usualFee')}
          {...bind('shipping')}
        />
        <AmountField
          {...doubtProps(deposit ? !isDepositSeen : doubt('deposit', null))}
          label={t('paste.deposit')}
          {...bind('deposit')}
        />
        <Textarea
          autosize
          maxRows={4}
          label={t('fields.customerNote')}
          value={draft.note}
          onChange={(event) => onChange({ note: event.target.value })}
        />
      </div>
    </>
  );
}
