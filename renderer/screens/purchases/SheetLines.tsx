import { Anchor, Group } from '@mantine/core';
import { inBaseUnits, stockIdOf, unitOf, unitText } from '@shared/catalogue/units';
import { type Match } from '@shared/purchasing/matching';
import { found } from '@shared/refusal';
import { costText } from '@shared/stock/cost';
import { type KeyboardEvent, type ReactElement, memo, useLayoutEffect, useRef } from 'react';
import { useTranslation } from 'react-i18next';
import { cachedProduct } from '../../books/queries/catalogue';
import { Dialog } from '../../controls/Dialog';
import { Detail } from '../../controls/Figures';
import { MoreRows } from '../../controls/ListTable';
import { useGrowing } from '../../controls/LongRows';
import { AmountField, NumberField, PriceField } from '../../controls/NumberFields';
import { RemoveButton } from '../../controls/Page';
import { bindTo } from '../../controls/bind';
import { openDialog, useClose } from '../../controls/dialogs';
import { useSession } from '../../controls/session';
import { showQuickProduct } from '../products/QuickProduct';
import { ItemSearch } from '../stock/ItemSearch';
import { PackDialog } from './PackDialog';
import { doubtOn } from './doubts';
import {
  type ChangeSheet,
  type Sheet,
  type SheetKind,
  type SheetLine,
  amountOf,
  isFigure,
  itemOf,
} from './sheet';

interface LineProps {
  line: SheetLine;
  kind: SheetKind;
  /** The delivery that the sheet undoes, if it does. */
  undoneId: string | null;
  /** Changes each time that the line's quantity field should get the focus. */
  focus: number;
  change: ChangeSheet;
  /** Called when Enter is pressed in one of the line's fields. */
  onDone: () => void;
}

function ChooseDialog({ title, onPick }: { title: string; onPick: (match: Match) => void }): ReactElement {
  const close = useClose();
  const box = useRef<HTMLInputElement>(null);
  return (
    <Dialog title={title} size={560}>
      <div style={{ height: 460 }}>
        <ItemSearch
          box={box}
          onPick={(match) => {
            close();
            onPick(match);
          }}
        />
      </div>
    </Dialog>
  );
}

function ItemCell({
  line,
  kind,
  undoneId,
  set,
}: Pick<LineProps, 'line' | 'kind' | 'undoneId'> & {
  set: (changes: Partial<SheetLine>) => void;
}): ReactElement {
  const { t } = useTranslation();
  const session = useSession();
  const { books, formats } = session;
  const { item, written, unitCost } = line;
  const writtenAs =
    written && [written.name, written.sku || written.barcode, written.unitName].filter(Boolean).join(' · ');
  const link = (match: Match): void => set({ item: itemOf(match) });
  const choose = (): void => openDialog(<ChooseDialog title={writtenAs ?? ''} onPick={link} />);
  if (!item) {
    return (
      <>
        {writtenAs}
        <Group gap="sm" fz={13} fw={600}>
          <Anchor component="button" inherit onClick={choose}>
            {t('purchases.chooseProduct')}
          </Anchor>
          <Anchor component="button" inherit onClick={() => written && showQuickProduct(written, link)}>
            {t('purchases.createProduct')}
          </Anchor>
        </Group>
      </>
    );
  }

  const product = cachedProduct(books, item.productId);
  const units = product?.variants.filter((other) => (other.pack?.of ?? other.id) === stockIdOf(item)) ?? [];
  /** Changing the unit converts a typed cost. A cost from a file is kept, because it is already per the file's own unit. */
  const changeUnit = (id: string): void => {
    const next = units.find((other) => other.id === id);
    if (!product || !next) return;
    const converted =
      !written &&
      isFigure(unitCost) &&
      costText(
        inBaseUnits(unitCost, next)
          .div(item.pack?.factor ?? 1)
          .toDecimalPlaces(4),
      );
    set({ item: itemOf({ product, variant: next }), unitCost: converted || unitCost });
  };
  const doubt = doubtOn(line, { kind, undoneId }, session);
  const addPack = (): void => {
    const base = { product: found(product), variant: found(units.find(({ pack }) => !pack)) };
    openDialog(<PackDialog base={base} name={written?.unitName ?? ''} onAdded={link} />);
  };
  return (
    <>
      {item.name}
      <Detail>
        {product && units.length > 1 && (
          <select
            aria-label={`${t('fields.unitName')} ${item.name}`}
            tabIndex={-1}
            value={item.variantId}
            onChange={(event) => changeUnit(event.target.value)}
          >
            {units.map((other) => (
              <option key={other.id} value={other.id}>
                {(unitText(unitOf(product, other)) || t('products.units.piece')) +
                  (other.pack ? ` × ${formats.number(other.pack.factor)}` : '')}
              </option>
            ))}
          </select>
        )}
        {[units.length < 2 && unitText(item), item.sku].filter(Boolean).join(' · ')}
      </Detail>
      {written?.name && written.name !== item.name && (
        <Anchor
          component="button"
          fz={12}
          ta="left"
          tabIndex={-1}
          title={t('purchases.chooseProduct')}
          onClick={choose}
        >
          {t('purchases.writtenAs', { name: written.name })}
        </Anchor>
      )}
      {doubt && <div className="line-doubt">{doubt.text}</div>}
      {doubt?.kind === 'unit' && (
        <Anchor component="button" fz={13} fw={600} onClick={addPack}>
          {t('purchases.addPack', { unit: written?.unitName })}
        </Anchor>
      )}
      {kind === 'purchase' && product?.tracksStock === false && <Detail>{t('purchases.willTrack')}</Detail>}
    </>
  );
}

const Line = memo(function Line({ line, kind, undoneId, focus, change, onDone }: LineProps): ReactElement {
  const { t } = useTranslation();
  const { shop, formats } = useSession();
  const row = useRef<HTMLTableRowElement>(null);
  useLayoutEffect(() => {
    const field = focus > 0 ? row.current?.querySelector('input') : null;
    field?.focus();
    field?.select();
  }, [focus]);

  const set = (changes: Partial<SheetLine>): void =>
    change(({ lines }) => ({
      lines: lines.map((other) => (other.id === line.id ? { ...other, ...changes } : other)),
    }));
  const bind = bindTo(line, set);
  const name = line.item?.name ?? line.written?.name ?? '';
  const field = (
    label: string,
  ): { size: 'xs'; 'aria-label': string; onKeyDown: (event: KeyboardEvent) => void } => ({
    size: 'xs',
    'aria-label': `${label} ${name}`,
    onKeyDown: (event) => event.key === 'Enter' && onDone(),
  });
  const isBarcode = /^\d{7}/.test(line.quantity ?? '');
  return (
    <tr ref={row} data-unmatched={!line.item || undefined}>
      <td>
        <ItemCell line={line} kind={kind} undoneId={undoneId} set={set} />
      </td>
      <td>
        <NumberField
          {...field(t('fields.quantity'))}
          error={isBarcode && t('purchases.barcodeHere')}
          value={line.quantity}
          onChange={(quantity) => set({ quantity, isPrefilled: false })}
        />
      </td>
      {kind !== 'writeOff' && (
        <>
          <td>
            <PriceField {...field(t('fields.unitCost'))} {...bind('unitCost')} />
          </td>
          <td>
            <AmountField {...field(t('fields.discount'))} {...bind('discount', 0)} />
          </td>
        </>
      )}
      <td className="amount">{formats.amount(amountOf(line, shop.currency))}</td>
      <td>
        <RemoveButton
          label={`${t('common.remove')} ${name}`}
          onClick={() => change(({ lines }) => ({ lines: lines.filter(({ id }) => id !== line.id) }))}
        />
      </td>
    </tr>
  );
});

/** `scanned` is the line that was last scanned or picked. Its quantity field gets the focus. */
export function SheetLines({
  sheet: { lines, kind, undoneId },
  scanned,
  ...shared
}: Pick<LineProps, 'change' | 'onDone'> & {
  sheet: Sheet;
  scanned: { id: string; turn: number } | null;
}): ReactElement {
  const { t } = useTranslation();
  const growing = useGrowing(lines.length);
  // Lines that still need a product come first, so that none hides at the end of a long file.
  const sorted = lines.toSorted(
    (a, b) =>
      Number(b.id === scanned?.id) - Number(a.id === scanned?.id) || Number(!b.item) - Number(!a.item),
  );
  const headings: [string, number][] = [
    [t('fields.quantity'), 72],
    ...(kind === 'writeOff'
      ? []
      : ([
          [t('fields.unitCost'), 98],
          [t('fields.discount'), 82],
        ] as [string, number][])),
    [t(kind === 'writeOff' ? 'fields.cost' : 'print.amount'), 96],
  ];
  return (
    <>
      <table className="rows">
        <thead>
          <tr>
            <th>{t('fields.lines')}</th>
            {headings.map(([heading, width]) => (
              <th key={heading} className="amount" style={{ width }}>
                {heading}
              </th>
            ))}
            <td style={{ width: 42 }} />
          </tr>
        </thead>
        <tbody>
          {sorted.slice(0, growing.shown).map((line) => (
            <Line
              key={line.id}
              line={line}
              kind={kind}
              undoneId={undoneId}
              focus={line.id === scanned?.id ? scanned.turn : 0}
              {...shared}
            />
          ))}
        </tbody>
      </table>
      <MoreRows paged={growing} />
    </>
  );
}
