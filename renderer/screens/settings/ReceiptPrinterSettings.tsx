import { Button, Group } from '@mantine/core';
import { PRINTER_ADDRESS } from '@shared/host/preferences';
import type { ReactElement } from 'react';
import { useTranslation } from 'react-i18next';
import { CheckField, TextField } from '../../controls/Fields';
import { setPreferences } from '../../controls/preferences';
import { useSession } from '../../controls/session';
import { ErrorNote, useAction } from '../../controls/useAction';
import { listModel } from '../../documents/listModel';
import { renderPdf } from '../../documents/renderPdf';
import { openDrawer, printedOnRoll } from '../../documents/thermal';
import { wordingFor } from '../../documents/wording';
import { usePreferences } from '../../host/preferences';

export function ReceiptPrinterSettings(): ReactElement {
  const { t } = useTranslation();
  const { shop } = useSession();
  const { networkPrinter, cashDrawer, paper } = usePreferences();
  const action = useAction();
  const isValid = PRINTER_ADDRESS.test(networkPrinter);

  const test = async (): Promise<void> => {
    const wording = wordingFor(shop);
    const content = {
      title: wording.t('settings.testPrint'),
      number: '',
      columns: [],
      total: { label: 'Nguyễn Thị Hường', value: wording.money(125_000) },
    };
    await printedOnRoll([
      await renderPdf({
        kind: 'document',
        model: listModel(shop, wording, content, []),
        paper: paper === '58mm' ? paper : '80mm',
      }),
    ]);
    await openDrawer();
  };

  return (
    <>
      <Group align="flex-start" mt={6}>
        <TextField
          flex={1}
          label={t('settings.networkPrinter')}
          description={t('settings.networkPrinterHint')}
          inputWrapperOrder={['label', 'input', 'description', 'error']}
          placeholder="192.168.1.50"
          error={networkPrinter !== '' && !isValid && t('settings.badPrinterAddress')}
          value={networkPrinter}
          onChange={(typed) => {
            const address = typed.trim();
            setPreferences({
              networkPrinter: address,
              paper: address && paper.startsWith('A') ? '80mm' : paper,
            });
          }}
        />
        <CheckField
          mt={32}
          disabled={!isValid}
          label={t('settings.cashDrawer')}
          value={cashDrawer}
          onChange={(isOn) => setPreferences({ cashDrawer: isOn })}
        />
        <Button
          mt={24}
          variant="default"
          disabled={!isValid}
          loading={action.busy}
          onClick={() => action.run(test)}
        >
          {t('settings.testPrint')}
        </Button>
      </Group>
      <ErrorNote error={action.error} />
    </>
  );
}
