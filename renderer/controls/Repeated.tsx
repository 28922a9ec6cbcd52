import { Group } from '@mantine/core';
import type { ReactElement, ReactNode } from 'react';
import { useTranslation } from 'react-i18next';
import { AddButton, RemoveButton } from './Page';
import { type Bind, bindTo } from './bind';

interface RepeatedProps<Row> {
  value: Row[];
  addLabel: string;
  mayBeEmpty?: boolean;
  blank: () => Row;
  onChange: (rows: Row[]) => void;
  children: (bind: Bind<Row>, row: Row) => ReactNode;
}

/** One or more rows of the same fields. The fields are controlled, so their position can serve as the key. */
export function Repeated<Row>({
  value: rows,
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
          {children(
            bindTo(row, (changes) => onChange(rows.with(position, { ...row, ...changes }))),
            row,
          )}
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
