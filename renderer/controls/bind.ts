import { useState } from 'react';

export type Change<Row> = (changes: Partial<Row>) => void;

interface Bound<Value> {
  value: Value;
  onChange: (value: Value) => void;
}

/** Gives a control the `value` and `onChange` for one field of a row: `<TextField {...bind('name')} />`. */
export interface Bind<Row> {
  <Key extends keyof Row>(key: Key): Bound<Row[Key]>;
  /** `blank`, such as 0, is shown as an empty control, and is stored when the control is emptied. */
  <Key extends keyof Row>(key: Key, blank: Row[Key]): Bound<Row[Key] | null>;
}

export function bindTo<Row>(row: Row, change: Change<Row>): Bind<Row> {
  const bind = (key: keyof Row, ...given: unknown[]): Bound<unknown> => {
    const blank = given.length > 0 ? given[0] : null;
    return {
      value: row[key] === blank ? null : row[key],
      onChange: (value) => change({ [key]: value ?? blank } as Partial<Row>),
    };
  };
  return bind as Bind<Row>;
}

/** The state of a form that edits one row. */
export function useDraft<Row>(
  initial: Row | (() => Row),
): [draft: Row, bind: Bind<Row>, change: Change<Row>] {
  const [draft, setDraft] = useState(initial);
  const change: Change<Row> = (changes) => setDraft((current) => ({ ...current, ...changes }));
  return [draft, bindTo(draft, change), change];
}
