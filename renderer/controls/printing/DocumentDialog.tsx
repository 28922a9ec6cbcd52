import { Button, Group, Stack, Text } from '@mantine/core';
import { IconDownload, IconPrinter } from '@tabler/icons-react';
import { type ReactElement, useState } from 'react';
import { useTranslation } from 'react-i18next';
import type { AnyPaper } from '../../documents/pdf/model';
import { printPdfs } from '../../documents/print';
import type { Printable } from '../../documents/printables';
import type { PdfBytes } from '../../documents/renderPdf';
import { saveFile } from '../../host/files';
import { usePreferences } from '../../host/preferences';
import { Choice } from '../Choice';
import { Dialog } from '../Dialog';
import { KeyButton } from '../KeyButton';
import { useClose } from '../dialogs';
import { ErrorNote, useAction } from '../useAction';
import { Preview } from './Preview';
import { PrinterSelect } from './PrinterSelect';

/** A second button, which prints and then goes on to the job's next step. */
export interface NextStep {
  label: string;
  hint: string;
  keys: string;
  run: () => void;
}

export function DocumentDialog({
  printable,
  first,
  nextStep,
}: {
  printable: Printable<AnyPaper>;
  first: { paper: AnyPaper; pdf: Promise<PdfBytes> };
  nextStep?: NextStep;
}): ReactElement {
  const { t } = useTranslation();
  const close = useClose();
  const setting = printable.labelDotsPerInch ? 'labelPrinter' : 'printer';
  const printer = usePreferences((preferences) => preferences[setting]);
  const [{ paper, pdf }, setShown] = useState(first);
  const action = useAction();

  const print = async (next?: NextStep): Promise<void> => {
    if (!(await printPdfs([await pdf], printer, printable.labelDotsPerInch))) return;
    await printable.onPrinted?.();
    await printable.onUsed?.();
    close();
    next?.run();
  };
  const save = async (): Promise<void> => {
    await saveFile(printable.fileName, new Blob([await pdf], { type: 'application/pdf' }));
    await printable.onUsed?.();
  };

  return (
    <Dialog title={printable.title} size={1120}>
      <Group align="stretch" wrap="nowrap">
        <Preview pdf={pdf} />
        <Stack w={250} flex="none">
          <Choice
            label={t('documents.paper')}
            value={paper}
            onChange={(next) => setShown({ paper: next, pdf: printable.render(next) })}
            options={printable.papers}
            labelOf={(option) => t(`documents.papers.${option}`)}
          />
          <PrinterSelect setting={setting} />
          <ErrorNote error={action.error} />
          <Button
            size="md"
            data-autofocus
            leftSection={<IconPrinter size={18} />}
            loading={action.busy}
            onClick={() => action.run(print)}
          >
            {t('documents.print')}
          </Button>
          <Button variant="default" leftSection={<IconDownload size={18} />} onClick={() => action.run(save)}>
            {t('documents.save')}
          </Button>
          {nextStep && (
            <>
              <KeyButton keys={nextStep.keys} onPress={() => action.run(() => print(nextStep))}>
                {nextStep.label}
              </KeyButton>
              <Text size="xs" c="dimmed">
                {nextStep.hint}
              </Text>
            </>
          )}
          {printable.onPrinted && (
            <Text size="xs" c="dimmed">
              {t('documents.copyHint')}
            </Text>
          )}
        </Stack>
      </Group>
    </Dialog>
  );
}
