import { Alert, Button, FileButton, Group, Text } from '@mantine/core';
import type { Directory } from '@shared/addresses/directory';
import { found } from '@shared/refusal';
import type { Carrier } from '@shared/shipping/carrier';
import { formerPlace, uploadRows, wantsDistrict } from '@shared/shipping/upload';
import { uploadLayoutOf } from '@shared/shipping/uploadTemplate';
import { shopDay } from '@shared/time/days';
import { type ReactElement, useMemo } from 'react';
import { useTranslation } from 'react-i18next';
import { changeShipment, prepareShipment } from '../../books/commands/shipping';
import { readOrderFiles } from '../../books/queries/orderFile';
import { readAll } from '../../books/queries/rows';
import type { ListedParcel } from '../../books/queries/shipping';
import { FormDialog } from '../../controls/Dialog';
import { useDraft } from '../../controls/bind';
import { openDialog } from '../../controls/dialogs';
import { notify } from '../../controls/notify';
import { type Session, useSession } from '../../controls/session';
import { SHEET_TYPES } from '../../controls/sheetFiles';
import { ErrorNote, useAction } from '../../controls/useAction';
import { useAll } from '../../controls/useQuery';
import { noteLabels } from '../../documents/labels';
import { saveFile } from '../../host/files';
import { loadWards } from '../../host/wards';
import { readTemplate } from '../../spreadsheets/carrierFiles';
import { workbookBlob } from '../../spreadsheets/saving';
import { runWithProgress } from '../orders/bulk/ProgressDialog';
import { showLayoutDialog } from './LayoutDialog';
import { CarrierSelect, TermsFields, type Usual, usualParcel } from './TermsFields';

const NUMBERS_SHOWN = 6;

function numbersOf(parcels: readonly ListedParcel[]): string {
  const numbers = parcels.slice(0, NUMBERS_SHOWN).map(({ order }) => order.number);
  return numbers.join(', ') + (parcels.length > NUMBERS_SHOWN ? '…' : '');
}

interface ExportProps {
  parcels: readonly ListedParcel[];
  usual: Usual;
  /** The carriers, loaded before the dialog opens so that Enter works at once. */
  first: Carrier[];
  directory: Directory;
}

function ExportDialog({ parcels, usual, first, directory }: ExportProps): ReactElement {
  const { t } = useTranslation();
  const { books, shop } = useSession();
  const [parcel, bind, change] = useDraft(usual);
  const { carrierId } = parcel;
  const carriers = useAll('carriers') ?? first;
  const carrier = carriers.find(({ id }) => id === carrierId);
  const upload = useMemo(() => carrier && uploadLayoutOf(carrier), [carrier]);
  const learning = useAction();

  const isKnown = ({ shipment }: ListedParcel): boolean =>
    Boolean(shipment?.trackingNumber || shipment?.booking);
  const isOthers = ({ shipment }: ListedParcel): boolean => (shipment?.carrierId ?? carrierId) !== carrierId;
  const going = parcels.filter((row) => !isKnown(row) && !isOthers(row));
  const unprepared = going.filter(({ shipment }) => !shipment?.carrierId);
  const hasNoDistrict = ({ order }: ListedParcel): boolean =>
    upload !== undefined &&
    wantsDistrict(upload.layout) &&
    !formerPlace(found(order.delivery).address, directory);
  const notes = {
    numbered: parcels.filter(isKnown),
    otherCarrier: carrier ? parcels.filter((row) => !isKnown(row) && isOthers(row)) : [],
    again: going.filter(({ made }) => made.includes('upload')),
    incomplete: going.filter(
      ({ order: { delivery } }) => !delivery?.phone || !delivery.address.province || !delivery.address.ward,
    ),
    noDistrict: going.filter(hasNoDistrict),
  };

  const save = async (): Promise<void> => {
    const { name } = found(carrier);
    const { layout } = found(upload);
    const prepared = new Set(unprepared.flatMap(({ shipment }) => shipment?.orderId ?? []));
    const outcomes = await runWithProgress(
      t('shipping.prepare'),
      unprepared.map(({ order }) => order),
      {
        each: ({ id: orderId }) =>
          books.run(prepared.has(orderId) ? changeShipment : prepareShipment, { ...parcel, orderId }),
      },
    );
    const done = new Set(outcomes.flatMap(({ id, error }) => (error ? [] : [id])));
    const ids = going
      .filter((row) => !unprepared.includes(row) || done.has(row.order.id))
      .map(({ order }) => order.id);
    if (ids.length === 0) return;
    const files = await readOrderFiles(books.db, ids);
    const workbook = await workbookBlob(layout.sheetName, uploadRows(files, { layout, shop, directory }));
    const today = shopDay(new Date().toISOString(), shop.timeZone);
    await saveFile(`${name.replace(/[^\p{L}\p{N}&]+/gu, '-')}-${today}.xlsx`, workbook);
    await noteLabels(books, 'upload', files);
    notify(t('upload.saved', { count: files.length, carrier: name }));
  };

  return (
    <FormDialog
      title={t('upload.title')}
      size={600}
      submitLabel={t('upload.submit', { count: going.length })}
      isQuestion={usual.carrierId !== null}
      disabled={carrierId === null || going.length === 0}
      onSubmit={save}
    >
      <CarrierSelect autoFocus={usual.carrierId === null} {...bind('carrierId')} />
      {unprepared.length > 0 && (
        <TermsFields value={parcel} orders={unprepared.map(({ order }) => order)} onChange={change} />
      )}
      {carrier && upload && (
        <>
          <Text size="sm">{t(`upload.sources.${upload.source}`, { carrier: carrier.name })}</Text>
          <Group gap="xs">
            <FileButton
              accept={SHEET_TYPES}
              inputProps={{ onClick: ({ currentTarget }) => (currentTarget.value = '') }}
              onChange={(file) =>
                file && learning.run(async () => showLayoutDialog(carrier, await readTemplate(file)))
              }
            >
              {(props) => (
                <Button
                  {...props}
                  size="xs"
                  variant={upload.source === 'plain' ? 'light' : 'default'}
                  loading={learning.busy}
                >
                  {t('upload.learn')}
                </Button>
              )}
            </FileButton>
            <Button size="xs" variant="default" onClick={() => showLayoutDialog(carrier, upload.layout)}>
              {t('upload.checkColumns')}
            </Button>
          </Group>
        </>
      )}
      <ErrorNote error={learning.error} />
      {(['numbered', 'otherCarrier', 'again', 'incomplete', 'noDistrict'] as const).map(
        (kind) =>
          notes[kind].length > 0 && (
            <Alert
              key={kind}
              p="xs"
              color={kind === 'numbered' || kind === 'otherCarrier' ? 'gray' : 'yellow'}
            >
              {t(`upload.notes.${kind}`, { total: notes[kind].length, numbers: numbersOf(notes[kind]) })}
            </Alert>
          ),
      )}
    </FormDialog>
  );
}

export async function showExportDialog(session: Session, parcels: readonly ListedParcel[]): Promise<void> {
  const [usual, first, directory] = await Promise.all([
    usualParcel(session),
    readAll(session.books.db, 'carriers'),
    loadWards(),
  ]);
  openDialog(<ExportDialog parcels={parcels} usual={usual} first={first} directory={directory} />);
}
