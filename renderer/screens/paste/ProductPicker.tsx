import { Stack } from '@mantine/core';
import { type Product, sellableVariants } from '@shared/catalogue/product';
import { type ReactElement, useCallback, useState } from 'react';
import { useTranslation } from 'react-i18next';
import { findProducts } from '../../books/queries/catalogue';
import { Dialog } from '../../controls/Dialog';
import { Empty } from '../../controls/Page';
import { Picker, useHighlight } from '../../controls/Picker';
import { SearchBox } from '../../controls/SearchBox';
import { openClosable } from '../../controls/dialogs';
import { useSession } from '../../controls/session';
import { useNotifyingAction } from '../../controls/useAction';
import { usePaged } from '../../controls/usePaged';

const SHOWN = 7;

function Finder({ onPick }: { onPick: (product: Product) => void }): ReactElement {
  const { t } = useTranslation();
  const { books, formats } = useSession();
  const [query, setQuery] = useState('');
  const find = useCallback(
    () => findProducts(books, { query }, { after: null, limit: SHOWN }),
    [books, query],
  );
  const { rows, isStale } = usePaged(find);
  const highlight = useHighlight(rows?.length ?? 0, query);
  const attempt = useNotifyingAction();
  // Looked up afresh, since Enter can come before the list has caught up with the last key.
  const enter = async (): Promise<void> =>
    (await find()).rows.slice(highlight.index).slice(0, 1).forEach(onPick);
  return (
    <Stack gap="sm">
      <SearchBox
        data-autofocus
        placeholder={t('sell.search')}
        value={query}
        onChange={setQuery}
        onKeyDown={(event) => highlight.onKey(event, () => attempt(enter))}
      />
      {rows?.length === 0 && <Empty title={t('sell.nothingFound', { query })} />}
      <Picker
        rows={rows ?? []}
        isStale={isStale}
        keyOf={({ id }) => id}
        highlight={highlight}
        onPick={onPick}
      >
        {(product) => (
          <>
            <span>{product.name}</span>
            <span className="amount">{formats.price(sellableVariants(product)[0]?.price ?? '0')}</span>
          </>
        )}
      </Picker>
    </Stack>
  );
}

export function pickProduct(title: string, onPick: (product: Product) => void): void {
  const close = openClosable(
    <Dialog title={title} size={560}>
      <Finder
        onPick={(product) => {
          close();
          onPick(product);
        }}
      />
    </Dialog>,
  );
}
