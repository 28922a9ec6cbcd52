import { Button, Group, SimpleGrid } from '@mantine/core';
import { PRINTER_ADDRESS, PRINTER_DOTS, type Preferences } from '@shared/host/preferences';
import type { Shop } from '@shared/shop/shop';
import type { ReactElement } from 'react';
import { useTranslation } from 'react-i18next';
import { CheckField, SelectField, TextField } from '../../controls/Fields';
import { Hint } from '../../controls/Page';
import { setPreferences } from '../../controls/preferences';
import { SystemPrinterField } from '../../controls/printing/PrinterSelect';
import { useSession } from '../../controls/session';
import { ErrorNote, useAction } from '../../controls/useAction';
import { listModel } from '../../documents/listModel';
import { printPdfs } from '../../documents/print';
import { renderPdf } from '../../documents/renderPdf';
import { openDrawer } from '../../documents/thermal';
import { wordingFor } from '../../documents/wording';
import { usePreferences } from '../../host/preferences';

/** Prints the way an invoice would, with words at both edges, and then opens the drawer. */
async function printTestPage(shop: Shop): Promise<void> {
  const { paper, printer } = usePreferences.getState();
  const wording = wordingFor(shop);
  const { t } = wording;
  const content = {
    title: t('settings.testPage.title'),
    number: '',
    columns: [],
    facts: [{ label: `[ ${t('settings.testPage.left')}`, value: `${t('settings.testPage.right')} ]` }],
    total: { label: 'Nguyễn Thị Hường', value: wording.money(125_000) },
    notes: [t('settings.testPage.note')],
  };
  const pdf = await renderPdf({ kind: 'document', model: listModel(shop, wording, content, []), paper });
  if (await printPdfs([pdf], printer)) await openDrawer();
}

export function ReceiptPrinterSettings(): ReactElement {
  const { t } = useTranslation();
  const { shop } = useSession();
  const { networkPrinter, usbPrinter, printerDots, cashDrawer, paper } = usePreferences();
  const action = useAction();
  const isBadAddress = networkPrinter !== '' && !PRINTER_ADDRESS.test(networkPrinter);
  const hasPrinter = usbPrinter !== '' || (networkPrinter !== '' && !isBadAddress);
  const choose = (chosen: Pick<Preferences, 'usbPrinter' | 'networkPrinter'>): void =>
    setPreferences({
      ...chosen,
      paper: chosen.usbPrinter + chosen.networkPrinter !== '' && paper.startsWith('A') ? '80mm' : paper,
    });

  return (
    <>
      <SimpleGrid cols={3} spacing="sm" mt={6}>
        <SystemPrinterField
          label={t('settings.usbPrinter')}
          none={t('settings.noPrinter')}
          value={usbPrinter}
          onChange={(name) => choose({ usbPrinter: name, networkPrinter: '' })}
        />
        <TextField
          label={t('settings.networkPrinter')}
          placeholder="192.168.1.50"
          error={isBadAddress && t('settings.badPrinterAddress')}
          value={networkPrinter}
          onChange={(typed) => choose({ usbPrinter: '', networkPrinter: typed.trim() })}
        />
        {hasPrinter && (
          <SelectField
            label={t('settings.printWidth')}
            data={PRINTER_DOTS.map((dots) => ({
              value: dots,
              label: dots === 'auto' ? t('settings.byPaper') : t('settings.dots', { dots }),
            }))}
            value={printerDots}
            onChange={(dots) => setPreferences({ printerDots: dots })}
          />
        )}
      </SimpleGrid>
      <Hint>{t('settings.receiptPrinterHint')}</Hint>
      <Group>
        <Button
          variant="default"
          disabled={isBadAddress}
          loading={action.busy}
          onClick={() => action.run(() => printTestPage(shop))}
        >
          {t('settings.testPrint')}
        </Button>
        <CheckField
          disabled={!hasPrinter}
          label={t('settings.cashDrawer')}
          value={cashDrawer}
          onChange={(isOn) => setPreferences({ cashDrawer: isOn })}
        />
      </Group>
      <ErrorNote error={action.error} />
    </>
  );
}
