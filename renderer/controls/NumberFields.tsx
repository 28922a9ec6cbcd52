import { TextInput, type TextInputProps } from '@mantine/core';
import { MAX_AMOUNT, type Minor, dec, decimalsOf, toMajor } from '@shared/money/money';
import { parseNumber, parsePrice } from '@shared/money/parse';
import { type ReactElement, useState } from 'react';
import { useTranslation } from 'react-i18next';
import { useSession } from './session';

export interface FieldProps<Value> extends Omit<TextInputProps, 'value' | 'onChange' | 'defaultValue'> {
  value?: Value | null;
  /** Null when empty. Text that is not a number is passed as an invalid value, which every command refuses. */
  onChange: (value: Value | null) => void;
}

interface Notation<Value> {
  read: (text: string) => Value | null;
  write: (value: Value) => string;
  unreadable: Value;
}

/** Keeps the text as typed while it has focus, so that the cursor and an IME are never disturbed. */
function TypedField<Value>({
  value = null,
  onChange,
  read,
  write,
  unreadable,
  error,
  ...props
}: FieldProps<Value> & Notation<Value>): ReactElement {
  const { t } = useTranslation();
  const [typed, setTyped] = useState<{ text: string; value: Value | null } | null>(null);
  const isUnreadable = Object.is(value, unreadable);
  const written = value === null || isUnreadable ? '' : write(value);
  return (
    <TextInput
      inputMode="decimal"
      autoComplete="off"
      classNames={{ input: 'amount' }}
      styles={{ input: { textAlign: 'right' } }}
      {...props}
      error={isUnreadable ? t('common.notANumber') : error}
      value={typed && Object.is(typed.value, value) ? typed.text : written}
      onFocus={(event) => event.target.select()}
      onBlur={() => isUnreadable || setTyped(null)}
      onChange={({ target: { value: text } }) => {
        const next = text.trim() === '' ? null : (read(text) ?? unreadable);
        setTyped({ text, value: next });
        onChange(next);
      }}
    />
  );
}

/** A quantity or percentage, as a decimal string. */
export function NumberField(props: FieldProps<string>): ReactElement {
  return <TypedField {...props} read={parseNumber} write={useSession().formats.number} unreadable="?" />;
}

export function CountField(props: FieldProps<number>): ReactElement {
  return (
    <TypedField
      {...props}
      read={(text) => (/^\s*\d{1,9}\s*$/.test(text) ? Number(text) : null)}
      write={String}
      unreadable={Number.NaN}
    />
  );
}

/** A unit price, which may be finer than the currency's smallest unit. */
export function PriceField(props: FieldProps<string>): ReactElement {
  const { shop, language, formats } = useSession();
  return (
    <TypedField
      {...props}
      read={(text) => parsePrice(text, shop.currency, language)}
      write={formats.price}
      unreadable="?"
    />
  );
}

/** An amount of money in minor units. */
export function AmountField(props: FieldProps<Minor>): ReactElement {
  const { shop, language, formats } = useSession();
  const read = (text: string): Minor | null => {
    const major = parsePrice(text, shop.currency, language);
    const minor = major === null ? null : dec(major).times(10 ** decimalsOf(shop.currency));
    return minor?.isInteger() && minor.gte(0) && minor.lte(MAX_AMOUNT) ? minor.toNumber() : null;
  };
  return (
    <TypedField
      {...props}
      read={read}
      write={(minor) => formats.price(toMajor(minor, shop.currency))}
      unreadable={Number.NaN}
    />
  );
}
