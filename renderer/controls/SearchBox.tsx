import { IconSearch, IconX } from '@tabler/icons-react';
import type { ComponentProps, ReactElement } from 'react';
import { useTranslation } from 'react-i18next';
import './searchBox.css';

interface SearchBoxProps extends Omit<ComponentProps<'input'>, 'onChange' | 'size'> {
  value: string;
  placeholder: string;
  size?: 'md';
  onChange: (query: string) => void;
}

const LENS = <IconSearch size={17} />;
const CROSS = <IconX size={15} />;

/** Uses plain elements, because it renders on every key press. It fills its row, unless `style` says otherwise. */
export function SearchBox({ onChange, size, style, ...props }: SearchBoxProps): ReactElement {
  const { t } = useTranslation();
  return (
    <div className="search-box" data-size={size} style={style}>
      {LENS}
      <input
        role="searchbox"
        aria-label={props.placeholder}
        autoComplete="off"
        spellCheck={false}
        {...props}
        onChange={(event) => onChange(event.target.value)}
      />
      {props.value && (
        <button
          type="button"
          className="plain icon-button"
          tabIndex={-1}
          aria-label={t('common.clear')}
          onClick={() => onChange('')}
        >
          {CROSS}
        </button>
      )}
    </div>
  );
}
