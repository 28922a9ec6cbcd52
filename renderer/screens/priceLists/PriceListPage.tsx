import { Button, Group, SimpleGrid } from '@mantine/core';
import { itemName } from '@shared/catalogue/product';
import type { PriceList } from '@shared/pricing/priceList';
import { type Match, matcherFor } from '@shared/purchasing/matching';
import { type ReactElement, useEffect, useRef, useState } from 'react';
import { useTranslation } from 'react-i18next';
import { removePriceList, savePriceList } from '../../books/commands/priceLists';
import type { Books } from '../../books/db/books';
import { newId } from '../../books/db/ids';
import { allProducts, listCategories } from '../../books/queries/catalogue';
import { pricesOnList } from '../../books/queries/quote';
import { readRow, readRows } from '../../books/queries/rows';
import { PickOne } from '../../controls/Choice';
import { DayField } from '../../controls/DayField';
import { TextField } from '../../controls/Fields';
import { LongRows } from '../../controls/LongRows';
import { NumberField, PriceField } from '../../controls/NumberFields';
import { Empty, Page, RemoveButton, Section } from '../../controls/Page';
import { useDraft } from '../../controls/bind';
import { ask } from '../../controls/confirm';
import { goBackSaved } from '../../controls/navigation';
import { notifyError } from '../../controls/notify';
import { useSession } from '../../controls/session';
import { readLinesFile } from '../../controls/sheetFiles';
import { ErrorNote, useAction } from '../../controls/useAction';
import { useLeaveGuard } from '../../controls/useLeaveGuard';
import { useSearchQuery } from '../../controls/useSearchQuery';
import { FileNotes, NO_NOTES } from '../stock/FileNotes';
import { ItemSearch } from '../stock/ItemSearch';

interface Line extends Match {
  id: string;
  minQuantity: string | null;
  price: string | null;
}

interface Saved {
  list: PriceList;
  lines: Line[];
  isNew: boolean;
}

async function load({ db }: Books, id: string): Promise<Saved> {
  const [list, prices] = await Promise.all([readRow(db, 'priceLists', id), pricesOnList(db, id)]);
  const products = await readRows(db, 'products', [...new Set(prices.map(({ productId }) => productId))]);
  const lines = products.flatMap((product) =>
    product.variants.flatMap((variant) =>
      (prices.find(({ variantId }) => variantId === variant.id)?.steps ?? []).map((step) => ({
        ...step,
        id: newId(),
        product,
        variant,
      })),
    ),
  );
  const blank = {
    id: newId(),
    name: '',
    group: '',
    startsOn: null,
    endsOn: null,
    percentOff: null,
    category: '',
  };
  return { list: list ?? blank, lines, isNew: !list };
}

function ListForm({ saved }: { saved: Saved }): ReactElement {
  const { t } = useTranslation();
  const { books, shop, formats } = useSession();
  const [list, bind, change] = useDraft(saved.list);
  const [lines, setLines] = useState(saved.lines);
  const [notes, setNotes] = useState(NO_NOTES);
  const [addedId, setAddedId] = useState('');
  const categories = useSearchQuery(() => listCategories(books), [books]) ?? [];
  const box = useRef<HTMLInputElement>(null);
  const action = useAction();
  useLeaveGuard(list !== saved.list || lines !== saved.lines);

  const set = ({ id }: Line, changes: Partial<Line>): void =>
    setLines((all) => all.map((line) => (line.id === id ? { ...line, ...changes } : line)));
  const add = (match: Match, quantity: string | null): void => {
    const id = newId();
    setLines((all) => [{ ...match, id, minQuantity: quantity ?? '1', price: null }, ...all]);
    setAddedId(id);
  };
  const paste = async (file: Blob): Promise<void> => {
    const read = await readLinesFile(file, 'deliveries', shop);
    const find = matcherFor(await allProducts(books));
    const matched = read.lines.map((line) => ({ line, match: find(line) }));
    const unknown = matched.flatMap(({ line: { row, sku, barcode, name }, match }) =>
      match ? [] : [{ row, code: 'noSuchItem', value: sku || barcode || name } as const],
    );
    setNotes({ notices: [], problems: [...read.problems, ...unknown] });
    const added = matched.flatMap(({ line, match }) =>
      match
        ? [{ ...match, id: newId(), minQuantity: line.quantity, price: line.price ?? line.unitCost }]
        : [],
    );
    setLines((all) => [...added, ...all]);
  };
  const save = async (): Promise<void> => {
    const prices = lines.map(({ product, variant, minQuantity, price }) => ({
      productId: product.id,
      variantId: variant.id,
      minQuantity: minQuantity ?? '1',
      price: price ?? '',
    }));
    await books.run(savePriceList, { list, prices });
    goBackSaved();
  };
  const remove = (): void =>
    ask({
      title: t('common.remove'),
      text: t('priceLists.removeText', { name: saved.list.name }),
      danger: true,
      onYes: (once) => books.run(removePriceList, { id: list.id }, once).then(goBackSaved),
    });

  return (
    <Page
      hasBack
      title={saved.list.name || t('priceLists.add')}
      actions={
        <>
          {!saved.isNew && (
            <Button variant="default" onClick={remove}>
              {t('common.remove')}
            </Button>
          )}
          <Button onClick={() => action.run(save)}>{t('common.save')}</Button>
        </>
      }
    >
      <ErrorNote error={action.error} />
      <Section title={t('products.details')} hint={t('priceLists.hint')}>
        <SimpleGrid cols={{ base: 3, lg: 6 }} spacing="sm">
          <TextField autoFocus={saved.isNew} label={t('fields.name')} {...bind('name')} />
          <TextField label={t('fields.group')} placeholder={t('priceLists.everyone')} {...bind('group')} />
          <DayField label={t('fields.startsOn')} {...bind('startsOn')} />
          <DayField label={t('fields.endsOn')} {...bind('endsOn')} />
          <NumberField label={t('fields.percentOff')} {...bind('percentOff')} />
          <PickOne
            label={t('priceLists.percentOn')}
            none={t('products.allCategories')}
            disabled={list.percentOff === null}
            options={categories.map((name) => ({ value: name, label: name }))}
            value={list.category}
            onChange={(category) => change({ category: category ?? '' })}
          />
        </SimpleGrid>
      </Section>
      <Group flex="none">
        <ItemSearch
          autoFocus={!saved.isNew}
          box={box}
          onPick={add}
          onCells={(file) => action.run(() => paste(file))}
        />
      </Group>
      <FileNotes notes={notes} onClose={() => setNotes(NO_NOTES)} />
      <div className="panel list-panel tight-rows">
        {lines.length === 0 ? (
          <Empty title={t('priceLists.noPrices')} hint={t('priceLists.noPricesHint')} />
        ) : (
          <LongRows
            rows={lines}
            columns={[
              { heading: t('fields.lines'), cell: itemName },
              {
                heading: t('priceLists.regular'),
                isAmount: true,
                cell: ({ variant }) => formats.price(variant.price),
              },
              {
                heading: t('fields.minQuantity'),
                isAmount: true,
                width: 130,
                cell: (line) => (
                  <NumberField
                    size="xs"
                    aria-label={`${t('fields.minQuantity')} ${itemName(line)}`}
                    value={line.minQuantity}
                    onChange={(minQuantity) => set(line, { minQuantity })}
                  />
                ),
              },
              {
                heading: t('fields.price'),
                isAmount: true,
                width: 150,
                cell: (line) => (
                  <PriceField
                    size="xs"
                    autoFocus={line.id === addedId}
                    aria-label={`${t('fields.price')} ${itemName(line)}`}
                    value={line.price}
                    onChange={(price) => set(line, { price })}
                    onKeyDown={(event) => event.key === 'Enter' && box.current?.focus()}
                  />
                ),
              },
              {
                heading: '',
                width: 42,
                cell: (line) => (
                  <RemoveButton
                    label={`${t('common.remove')} ${itemName(line)}`}
                    onClick={() => setLines(lines.filter((other) => other !== line))}
                  />
                ),
              },
            ]}
          />
        )}
      </div>
    </Page>
  );
}

export function PriceListPage({ id }: { id: string }): ReactElement | null {
  const { books } = useSession();
  const [saved, setSaved] = useState<Saved | null>(null);
  useEffect(() => void load(books, id).then(setSaved, notifyError), [books, id]);
  return saved && <ListForm saved={saved} />;
}
