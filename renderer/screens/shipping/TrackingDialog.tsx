import { Button, FileButton, Group, Text } from '@mantine/core';
import { compact } from '@shared/search/search';
import { formatPhone } from '@shared/customers/phone';
import { Refusal } from '@shared/refusal';
import type { SheetRows } from '@shared/sheets/cells';
import { type TrackingReading, pastedRows, readTrackingList } from '@shared/shipping/trackingList';
import { type ReactElement, useEffect, useRef, useState } from 'react';
import { useTranslation } from 'react-i18next';
import { prepareShipment, setTrackingNumber } from '../../books/commands/shipping';
import type { ParcelRow } from '../../books/queries/shipping';
import { Badge } from '../../controls/Badge';
import { FormDialog } from '../../controls/Dialog';
import { TextField } from '../../controls/Fields';
import { KeyButton } from '../../controls/KeyButton';
import { Detail } from '../../controls/Figures';
import { RowsTable } from '../../controls/ListTable';
import { Warning } from '../../controls/Page';
import { openDialog, useClose } from '../../controls/dialogs';
import { notify } from '../../controls/notify';
import { type Session, useSession } from '../../controls/session';
import { SHEET_TYPES, readSheetFile } from '../../controls/sheetFiles';
import { ErrorNote, useAction } from '../../controls/useAction';
import { runWithProgress } from '../orders/bulk/ProgressDialog';
import type { Target } from '../orders/bulk/run';
import { CarrierSelect, type Usual, usualParcel } from './TermsFields';

const PROBLEMS_SHOWN = 50;

export function lacksNumber({ shipment }: ParcelRow): boolean {
  return !shipment?.trackingNumber && !shipment?.booking;
}

function TrackingDialog({
  parcels,
  usual,
  onLabels,
}: {
  parcels: readonly ParcelRow[];
  usual: Usual;
  onLabels: (numbered: Target[]) => void;
}): ReactElement {
  const { t } = useTranslation();
  const { books, shop } = useSession();
  const close = useClose();
  const waiting = parcels.filter(lacksNumber);
  const [numbers, setNumbers] = useState<Record<string, string>>({});
  const [reading, setReading] = useState<TrackingReading | null>(null);
  const [code, setCode] = useState('');
  const [picked, setPicked] = useState<ParcelRow>();
  const [carrierId, setCarrierId] = useState(usual.carrierId);
  const action = useAction();
  const [box, marker] = [useRef<HTMLInputElement>(null), useRef<HTMLSpanElement>(null)];
  const numberOf = ({ order }: ParcelRow): string => numbers[order.number]?.trim() ?? '';
  const filled = waiting.filter(numberOf);
  const next = picked ?? waiting.find((row) => !numberOf(row));
  useEffect(() => {
    marker.current?.scrollIntoView({ block: 'nearest' });
  }, [next, marker]);

  const take = (rows: SheetRows): void => {
    const known = parcels
      .filter(({ shipment }) => !shipment?.booking || shipment.trackingNumber)
      .map((row) => ({
        orderNumber: row.order.number,
        recipient: row.order.delivery?.recipient ?? '',
        phone: row.order.delivery?.phone ?? '',
        trackingNumber: row.shipment?.trackingNumber || numberOf(row).toUpperCase(),
      }));
    const read = readTrackingList(rows, known);
    setReading(read);
    setNumbers({ ...numbers, ...Object.fromEntries(read.numbers) });
    box.current?.focus();
  };
  /** Scanning an order number selects its parcel. Any other code becomes the selected parcel's tracking number. */
  const scan = (scanned: string): void => {
    const named = waiting.find(({ order }) => compact(order.number) === compact(scanned));
    if (named) return setPicked(named);
    if (/^(test-?)?ord-/i.test(scanned)) throw new Refusal('parcelUnknown', { code: scanned });
    const trackingNumber = scanned.toUpperCase();
    const other = parcels.find(
      (row) => row !== next && (row.shipment?.trackingNumber || numberOf(row)) === trackingNumber,
    );
    if (other) throw new Refusal('trackingTaken', { trackingNumber, number: other.order.number });
    if (!next) throw new Refusal('badTrackingList', { context: 'full' });
    setNumbers({ ...numbers, [next.order.number]: trackingNumber });
    setPicked(undefined);
  };
  const save = async (): Promise<Target[]> => {
    const prepared = new Set(filled.flatMap(({ shipment }) => shipment?.orderId ?? []));
    const outcomes = await runWithProgress(
      t('tracking.title'),
      filled.map(({ order }) => order),
      {
        each: ({ id: orderId, number }) => {
          const trackingNumber = numbers[number];
          return prepared.has(orderId)
            ? books.run(setTrackingNumber, { orderId, trackingNumber })
            : books.run(prepareShipment, { ...usual, carrierId, orderId, trackingNumber });
        },
      },
    );
    const numbered = outcomes.filter(({ error }) => !error);
    notify(t('tracking.saved', { count: numbered.length }));
    return numbered;
  };
  const saveAndLabel = async (): Promise<void> => {
    const numbered = await save();
    close();
    if (numbered.length > 0) onLabels(numbered);
  };

  return (
    <FormDialog
      title={t('tracking.title')}
      size={760}
      submitLabel={t('tracking.submit', { filled: filled.length, total: waiting.length })}
      disabled={filled.length === 0}
      onSubmit={save}
      aside={
        <KeyButton keys="F8" disabled={filled.length === 0} onPress={() => action.run(saveAndLabel)}>
          {t('tracking.saveAndLabel')}
        </KeyButton>
      }
    >
      <Group gap="sm" align="flex-end" wrap="nowrap">
        <TextField
          ref={box}
          data-autofocus
          flex={1}
          autoComplete="off"
          label={t('tracking.scan')}
          description={t('tracking.scanHint')}
          value={code}
          onChange={setCode}
          onPaste={(event) => {
            const text = event.clipboardData.getData('text').trim();
            if (!/[\s,;|]/.test(text)) return;
            event.preventDefault();
            action.run(() => take(pastedRows(text)));
          }}
          onKeyDown={(event) => {
            if (event.key !== 'Enter' || code.trim() === '') return;
            event.preventDefault();
            action.run(() => scan(code.trim()));
            setCode('');
          }}
        />
        <FileButton
          accept={SHEET_TYPES}
          inputProps={{ onClick: ({ currentTarget }) => (currentTarget.value = '') }}
          onChange={(file) => file && action.run(async () => take(await readSheetFile(file)))}
        >
          {(props) => (
            <Button {...props} variant="default" loading={action.busy}>
              {t('tracking.file')}
            </Button>
          )}
        </FileButton>
      </Group>
      <ErrorNote error={action.error} />
      {reading?.isByPosition && <Warning>{t('tracking.byPosition')}</Warning>}
      {reading && reading.problems.length > 0 && (
        <Warning title={t('tracking.problems.title', { total: reading.problems.length })}>
          <div tabIndex={0} style={{ maxHeight: 84, overflow: 'auto' }}>
            {reading.problems.slice(0, PROBLEMS_SHOWN).map(({ row, code: kind, value }) => (
              <div key={row}>{t(`tracking.problems.${kind}`, { row, value })}</div>
            ))}
          </div>
        </Warning>
      )}
      {filled.some(({ shipment }) => !shipment) && (
        <CarrierSelect value={carrierId} onChange={setCarrierId} />
      )}
      <div style={{ maxHeight: reading?.problems.length ? 300 : 420, overflow: 'auto' }}>
        <RowsTable
          rows={waiting}
          keyOf={({ order }) => order.id}
          columns={[
            {
              heading: t('common.order'),
              cell: (row) => (
                <>
                  {row.order.number}{' '}
                  {row === next && (
                    <span ref={marker}>
                      <Badge color="blue">{t('tracking.next')}</Badge>
                    </span>
                  )}
                </>
              ),
            },
            {
              heading: t('fields.recipient'),
              cell: ({ order: { delivery } }) => (
                <Group gap="xs">
                  <Text inherit>{delivery?.recipient}</Text>
                  <Detail>{formatPhone(delivery?.phone ?? '', shop.country)}</Detail>
                </Group>
              ),
            },
            {
              heading: t('fields.trackingNumber'),
              width: 230,
              cell: ({ order: { number } }) => (
                <TextField
                  size="xs"
                  aria-label={`${t('fields.trackingNumber')} ${number}`}
                  value={numbers[number] ?? ''}
                  onChange={(text) => setNumbers({ ...numbers, [number]: text })}
                  onKeyDown={(event) => {
                    // A scanner ends with Enter, which must not save the whole sheet.
                    if (event.key !== 'Enter') return;
                    event.preventDefault();
                    box.current?.focus();
                  }}
                />
              ),
            },
          ]}
        />
      </div>
    </FormDialog>
  );
}

export async function showTrackingDialog(
  session: Session,
  parcels: readonly ParcelRow[],
  onLabels: (numbered: Target[]) => void,
): Promise<void> {
  const usual = await usualParcel(session);
  openDialog(<TrackingDialog parcels={parcels} usual={usual} onLabels={onLabels} />);
}
