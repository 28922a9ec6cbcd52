import { Box, Button, Group } from '@mantine/core';
import {
  LABEL_STOCKS,
  MAX_LABELS,
  PRICE_LABEL_PAPERS,
  type PriceLabel,
  fitsLabel,
} from '@shared/catalogue/priceLabels';
import { itemName } from '@shared/catalogue/product';
import { perUnit, unitOf } from '@shared/catalogue/units';
import { sumBy, toMinor } from '@shared/money/money';
import type { Match } from '@shared/purchasing/matching';
import { Refusal, found } from '@shared/refusal';
import { type ReactElement, useRef, useState } from 'react';
import { useTranslation } from 'react-i18next';
import { inBatches, makeCodes } from '../../books/commands/catalogue';
import { readRows } from '../../books/queries/rows';
import { FormDialog } from '../../controls/Dialog';
import { SelectField } from '../../controls/Fields';
import { LongRows } from '../../controls/LongRows';
import { CountField } from '../../controls/NumberFields';
import { Hint } from '../../controls/Page';
import { openDialog } from '../../controls/dialogs';
import { setPreferences } from '../../controls/preferences';
import { showDocument } from '../../controls/printing/showDocument';
import { useSession } from '../../controls/session';
import { renderPdf } from '../../documents/renderPdf';
import { wordingFor } from '../../documents/wording';
import { usePreferences } from '../../host/preferences';
import { ItemSearch } from '../stock/ItemSearch';

interface Wanted extends Match {
  copies: number;
}

/** Merges the rows for each variant into one, at the position of the first. */
function merged(wanted: readonly Wanted[]): Wanted[] {
  const rows = new Map<string, Wanted>();
  for (const row of wanted)
    rows.set(row.variant.id, { ...row, copies: row.copies + (rows.get(row.variant.id)?.copies || 0) });
  return [...rows.values()];
}

function LabelsDialog({ wanted }: { wanted: readonly Wanted[] }): ReactElement {
  const { t } = useTranslation();
  const { books, shop, formats } = useSession();
  const paper = usePreferences((preferences) => preferences.labelPaper);
  const box = useRef<HTMLInputElement>(null);
  const [rows, setRows] = useState(() => merged(wanted));
  const [first, setFirst] = useState<number | null>(1);
  const { across, down } = LABEL_STOCKS[paper];
  const chosen = rows.filter(({ copies }) => copies !== 0);
  const total = sumBy(chosen, ({ copies }) => copies || 0);
  const uncoded = chosen.filter(({ variant }) => variant.barcode === '');

  const preview = async (): Promise<void> => {
    const wrong = chosen.find(({ copies }) => Number.isNaN(copies));
    if (wrong) throw new Refusal('badLine', { context: 'quantity', name: itemName(wrong) });
    if (total > MAX_LABELS)
      throw new Refusal('invalid', { field: 'labels', problem: 'tooMany', limit: MAX_LABELS });
    const skipped = down > 1 ? (first ?? 1) - 1 : 0;
    if (!(skipped >= 0 && skipped < across * down))
      throw new Refusal('invalid', {
        field: 'firstLabel',
        problem: skipped < 0 ? 'tooSmall' : 'tooLarge',
        limit: across * down,
      });
    await inBatches([...new Set(uncoded.map(({ product }) => product.id))], (productIds) =>
      books.run(makeCodes, { productIds }),
    );
    const products = await readRows(
      books.db,
      'products',
      chosen.map(({ product }) => product.id),
    );
    const { money } = wordingFor(shop);
    const labels = chosen.flatMap(({ variant: { id }, copies }, at) => {
      const product = found(products[at]);
      const variant = found(product.variants.find((other) => other.id === id));
      const name = itemName({ product, variant });
      const code = [variant.barcode, variant.sku].find((own) => fitsLabel(own, paper));
      if (!code) throw new Refusal('labelCode', { name, code: variant.barcode });
      const price = variant.asksPrice
        ? ' '
        : perUnit(money(toMinor(variant.price, shop.currency)), unitOf(product, variant));
      return Array.from({ length: copies }, (): PriceLabel => ({ name, code, price }));
    });
    showDocument({
      title: t('priceLabels.title'),
      fileName: 'labels.pdf',
      papers: [paper],
      labelDotsPerInch: down > 1 ? 300 : 406,
      render: () => renderPdf({ kind: 'priceLabels', labels, paper, skipped }),
    });
  };

  return (
    <FormDialog
      title={t('priceLabels.title')}
      size={720}
      disabled={total === 0}
      submitLabel={t('priceLabels.preview', { count: total })}
      onSubmit={preview}
      aside={
        <Button
          variant="subtle"
          color="gray"
          onClick={() => setRows(rows.map((row) => ({ ...row, copies: 1 })))}
        >
          {t('priceLabels.oneEach')}
        </Button>
      }
    >
      <Group align="flex-end" gap="sm" wrap="nowrap">
        <ItemSearch
          box={box}
          onPick={(match, quantity) =>
            setRows((before) => merged([{ ...match, copies: Math.ceil(Number(quantity ?? 1)) }, ...before]))
          }
        />
        <SelectField
          label={t('documents.paper')}
          data={PRICE_LABEL_PAPERS.map((value) => ({ value, label: t(`documents.papers.${value}`) }))}
          value={paper}
          onChange={(labelPaper) => setPreferences({ labelPaper })}
        />
        {down > 1 && <CountField w={110} label={t('fields.firstLabel')} value={first} onChange={setFirst} />}
      </Group>
      <Box className="panel tight-rows" h={400} style={{ overflow: 'auto' }}>
        <LongRows
          rows={rows}
          keyOf={({ variant }) => variant.id}
          columns={[
            { heading: t('fields.name'), cell: itemName },
            {
              heading: t('fields.barcode'),
              cell: ({ variant }) => variant.barcode || t('priceLabels.toMake'),
            },
            {
              heading: t('fields.price'),
              isAmount: true,
              cell: ({ variant }) => (variant.asksPrice ? '—' : formats.price(variant.price)),
            },
            {
              heading: t('fields.labels'),
              isAmount: true,
              width: 90,
              cell: (row) => (
                <CountField
                  size="xs"
                  aria-label={`${t('fields.labels')} ${itemName(row)}`}
                  placeholder="0"
                  value={row.copies === 0 ? null : row.copies}
                  onChange={(copies) =>
                    setRows(rows.map((other) => (other === row ? { ...row, copies: copies ?? 0 } : other)))
                  }
                />
              ),
            },
          ]}
        />
      </Box>
      {uncoded.length > 0 && <Hint>{t('priceLabels.makesCodes', { count: uncoded.length })}</Hint>}
    </FormDialog>
  );
}

export function showLabels(wanted: readonly Wanted[]): void {
  openDialog(<LabelsDialog wanted={wanted} />);
}
