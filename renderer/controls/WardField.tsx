import './addressFields.css';
import { Combobox, TextInput, type TextInputProps, useCombobox } from '@mantine/core';
import type { Ward } from '@shared/addresses/directory';
import { type WardSuggestion, formerOf, suggestWards } from '@shared/addresses/suggest';
import { type ReactElement, useEffect, useEffectEvent, useMemo } from 'react';
import { useTranslation } from 'react-i18next';
import { Detail } from './Figures';
import { useWards } from './useWards';

const SHOWN = 12;

interface WardFieldProps extends Omit<TextInputProps, 'value' | 'onChange'> {
  value: string;
  /** This province's wards are suggested first. */
  province: string;
  /** The wards to offer while the field is empty or holds one of them. */
  choices?: readonly Ward[];
  onChange: (typed: string) => void;
  onPick: (suggestion: WardSuggestion) => void;
}

/** A Vietnamese ward. It suggests today's wards as one types their name, an old name or an old district. */
export function WardField({
  value,
  province,
  choices = [],
  onChange,
  onPick,
  ...props
}: WardFieldProps): ReactElement {
  const { t } = useTranslation();
  const directory = useWards();
  const combobox = useCombobox({ onDropdownClose: () => combobox.resetSelectedOption() });
  const isOpen = combobox.dropdownOpened;
  const isChoosing = choices.length > 0 && (value === '' || choices.some(({ name }) => name === value));
  const found = useMemo(
    () => (isOpen && !isChoosing ? suggestWards(directory, value, province, SHOWN) : []),
    [isOpen, isChoosing, directory, value, province],
  );
  const suggestions = isChoosing ? choices.map((ward) => ({ ward, former: null })) : found;

  // Enter takes the first suggestion, unless the field already holds that ward.
  const highlight = useEffectEvent(([first]: WardSuggestion[]) => {
    const isTyped = first !== undefined && first.ward.name === value && first.ward.province === province;
    if (first && value !== '' && !isTyped) combobox.selectFirstOption();
    else combobox.resetSelectedOption();
  });
  useEffect(() => highlight(found), [found]);

  return (
    <Combobox
      store={combobox}
      width={380}
      position="bottom-start"
      keepMounted={false}
      onOptionSubmit={(index) => {
        const picked = suggestions[Number(index)];
        if (picked) onPick(picked);
        combobox.closeDropdown();
      }}
    >
      <Combobox.Target>
        <TextInput
          label={t('fields.ward')}
          autoComplete="off"
          {...props}
          value={value}
          onClick={() => combobox.openDropdown()}
          onBlur={() => combobox.closeDropdown()}
          onChange={(event) => {
            onChange(event.target.value);
            combobox.openDropdown();
          }}
        />
      </Combobox.Target>
      <Combobox.Dropdown hidden={suggestions.length === 0}>
        <Combobox.Options mah={280} style={{ overflowY: 'auto' }} aria-label={t('wards.title')}>
          {suggestions.map(({ ward, former }, index) => (
            <Combobox.Option key={ward.province + ward.name} value={String(index)} className="ward-option">
              {ward.name}
              <Detail>
                {ward.province}
                {former && ` · ${t('wards.formerly', { place: formerOf(former).former })}`}
              </Detail>
            </Combobox.Option>
          ))}
        </Combobox.Options>
      </Combobox.Dropdown>
    </Combobox>
  );
}
