import { Text } from '@mantine/core';
import { FormDialog } from './Dialog';
import { openDialog } from './dialogs';

interface Question {
  title: string;
  text: string;
  /** The label of the main button, if it is not the title. */
  yes?: string;
  danger?: boolean;
  onYes: (once: { id: string }) => unknown;
}

export function ask({ title, text, yes = title, danger, onYes }: Question): void {
  openDialog(
    <FormDialog title={title} submitLabel={yes} danger={danger} isQuestion onSubmit={onYes}>
      <Text size="sm" style={{ whiteSpace: 'pre-line' }}>
        {text}
      </Text>
    </FormDialog>,
  );
}
