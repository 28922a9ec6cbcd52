import { Group } from '@mantine/core';
import type { ReactElement, ReactNode } from 'react';
import { useTranslation } from 'react-i18next';
import { AddButton, RemoveButton } from './Page';

export type Change<Row> = (changes: Partial<Row>) => void;

interface RepeatedProps<Row> {
  rows: Row[];
  addLabel: string;
  mayBeEmpty?: boolean;
  blank: () => Row;
  onChange: (rows: Row[]) => void;
  children: (row: Row, change: Change<Row>) => ReactNode;
}

/** One or more rows of the same fields. The fields are controlled, so their position can serve as the key. */
export function Repeated<Row>({
  rows,
  addLabel,
  mayBeEmpty,
  blank,
  onChange,
  children,
}: RepeatedProps<Row>): ReactElement {
  const { t } = useTranslation();
  return (
    <>
      {[...rows.entries()].map(([position, row]) => (
        <Group key={position} gap="xs" align="flex-end" wrap="nowrap">
          {children(row, (changes) => onChange(rows.with(position, { ...row, ...changes })))}
          <RemoveButton
            label={t('common.remove')}
            disabled={rows.length === 1 && !mayBeEmpty}
            onClick={() => onChange(rows.toSpliced(position, 1))}
          />
        </Group>
      ))}
      <AddButton minor label={addLabel} onClick={() => onChange([...rows, blank()])} />
    </>
  );
}
