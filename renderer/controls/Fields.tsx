import {
  Checkbox,
  type CheckboxProps,
  NativeSelect,
  type NativeSelectProps,
  TextInput,
  type TextInputProps,
} from '@mantine/core';
import type { ComponentProps, ReactElement, RefAttributes } from 'react';

/** Like the other controls, these pass `onChange` a value rather than an event, so that `bind` works with them all. */
type Controlled<Props, Value> = Omit<Props, 'value' | 'onChange'> & {
  value: Value | undefined;
  onChange: (value: Value) => void;
};

type TextFieldProps = Controlled<TextInputProps, string> & RefAttributes<HTMLInputElement>;

export function TextField({ value = '', onChange, ...props }: TextFieldProps): ReactElement {
  return <TextInput {...props} value={value} onChange={(event) => onChange(event.target.value)} />;
}

export function PinField(props: TextFieldProps): ReactElement {
  return <TextField type="password" inputMode="numeric" autoComplete="off" {...props} />;
}

export function CheckField({ value, onChange, ...props }: Controlled<CheckboxProps, boolean>): ReactElement {
  return <Checkbox {...props} checked={value} onChange={(event) => onChange(event.target.checked)} />;
}

export function SelectField<Option extends string>({
  onChange,
  ...props
}: Controlled<NativeSelectProps, Option>): ReactElement {
  return <NativeSelect {...props} onChange={(event) => onChange(event.target.value as Option)} />;
}

/** An inline form. Its submit event does not bubble to an enclosing form, even from inside a dialog. */
export function Form({
  onSubmit,
  ...props
}: Omit<ComponentProps<'form'>, 'onSubmit'> & { onSubmit: () => void }): ReactElement {
  return (
    <form
      {...props}
      onSubmit={(event) => {
        event.preventDefault();
        event.stopPropagation();
        onSubmit();
      }}
    />
  );
}
