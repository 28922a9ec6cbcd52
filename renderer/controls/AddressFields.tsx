import './addressFields.css';
import {
  Autocomplete,
  type ComboboxParsedItem,
  type NativeSelectProps,
  type OptionsFilter,
  TextInput,
} from '@mantine/core';
import type { Address } from '@shared/addresses/address';
import type { Ward } from '@shared/addresses/directory';
import { PROVINCES } from '@shared/addresses/provinces';
import { NO_FORMER, formerFits, formerOf } from '@shared/addresses/suggest';
import { compact } from '@shared/search/search';
import { type CountryCode, getCountries } from 'libphonenumber-js';
import { type ReactElement, useMemo, useState } from 'react';
import { useTranslation } from 'react-i18next';
import { SelectField } from './Fields';
import { WardField } from './WardField';
import { doubtProps } from './doubt';
import { useWards } from './useWards';

export const ignoringAccents: OptionsFilter = ({ options, search, limit }): ComboboxParsedItem[] =>
  options
    .filter((option) => 'label' in option && compact(option.label).includes(compact(search)))
    .slice(0, limit);

interface CountrySelectProps extends Omit<NativeSelectProps, 'onChange'> {
  value: CountryCode | undefined;
  onChange: (country: CountryCode) => void;
}

export function CountrySelect(props: CountrySelectProps): ReactElement {
  const { t, i18n } = useTranslation();
  const countries = useMemo(() => {
    const names = new Intl.DisplayNames(i18n.language, { type: 'region' });
    const options = getCountries().map((value) => ({ value, label: names.of(value) ?? value }));
    return options.toSorted((a, b) => a.label.localeCompare(b.label, i18n.language));
  }, [i18n.language]);
  return <SelectField label={t('fields.country')} {...props} data={countries} />;
}

type Doubts = Partial<Record<'street' | 'ward' | 'province', string>>;

function PlaceInVietnam({ value, doubts, choices, onChange }: AddressFieldsProps): ReactElement {
  const { t } = useTranslation();
  const directory = useWards();
  // The old address is set aside while it does not fit the typed ward, and restored if a ward of its district is typed.
  const [setAside, keep] = useState<Pick<Address, 'former' | 'formerParts'> | null>(null);
  const move = (changes: Partial<Address>): void => {
    const next = { ...value, ...(value.former === '' && setAside), ...changes };
    const fits = formerFits(directory, next);
    keep(fits ? null : { former: next.former, formerParts: next.formerParts });
    onChange(fits ? next : { ...next, ...NO_FORMER });
  };
  return (
    <>
      <WardField
        {...doubtProps(doubts?.ward)}
        value={value.ward}
        province={value.province}
        choices={choices}
        onChange={(ward) => move({ ward })}
        onPick={({ ward, former }) =>
          move({ ward: ward.name, province: ward.province, ...(former && formerOf(former)) })
        }
      />
      <Autocomplete
        {...doubtProps(doubts?.province)}
        label={t('fields.province')}
        data={PROVINCES}
        filter={ignoringAccents}
        selectFirstOptionOnChange
        value={value.province}
        onChange={(province) => move({ province })}
      />
    </>
  );
}

interface AddressFieldsProps {
  value: Address;
  /** A warning to show under each field that staff should check. */
  doubts?: Doubts;
  /** The wards to offer before anything is typed. */
  choices?: readonly Ward[];
  onChange: (address: Address) => void;
  autoFocus?: boolean;
}

/** Vietnam has wards and provinces; other countries get a plain form. */
export function AddressFields(props: AddressFieldsProps): ReactElement {
  const { value, onChange, autoFocus, doubts } = props;
  const { t } = useTranslation();
  const isVietnam = value.country === 'VN';
  const set = (changes: Partial<Address>): void => onChange({ ...value, ...changes });
  const [isEditingFormer, setEditingFormer] = useState(false);
  const plain = (part: 'ward' | 'province' | 'postcode', label: string): ReactElement => (
    <TextInput label={label} value={value[part]} onChange={(event) => set({ [part]: event.target.value })} />
  );
  return (
    <div>
      <div className="address-street">
        <TextInput
          {...doubtProps(doubts?.street)}
          label={t('fields.street')}
          data-autofocus={autoFocus || undefined}
          value={value.street}
          onChange={(event) => set({ street: event.target.value })}
        />
        {(value.former !== '' || isEditingFormer) && (
          <TextInput
            label={t('wards.former')}
            value={value.former}
            onFocus={() => setEditingFormer(true)}
            onBlur={() => setEditingFormer(false)}
            onChange={(event) => set({ former: event.target.value, formerParts: null })}
          />
        )}
      </div>
      <div className="address-place" data-abroad={!isVietnam || undefined}>
        {isVietnam ? (
          <PlaceInVietnam {...props} />
        ) : (
          <>
            {plain('ward', t('fields.town'))}
            {plain('province', t('fields.region'))}
            {plain('postcode', t('fields.postcode'))}
          </>
        )}
        <CountrySelect value={value.country} onChange={(country) => set({ country, ...NO_FORMER })} />
      </div>
    </div>
  );
}
