import { Input, NativeSelect, type NativeSelectProps, SegmentedControl } from '@mantine/core';
import type { ReactElement } from 'react';

interface ChoiceProps<Option extends string> {
  label: string;
  hideLabel?: boolean;
  value: Option;
  options: readonly Option[];
  labelOf: (option: Option) => string;
  onChange: (option: Option) => void;
  size?: 'xs' | 'sm';
}

/** Chooses one of a few options, all of which are visible. */
export function Choice<Option extends string>({
  label,
  hideLabel,
  value,
  options,
  labelOf,
  onChange,
  size,
}: ChoiceProps<Option>): ReactElement {
  return (
    <Input.Wrapper label={hideLabel ? undefined : label} labelElement="div">
      <SegmentedControl
        fullWidth
        size={size}
        aria-label={label}
        transitionDuration={0}
        value={value}
        data={options.map((option) => ({ value: option as string, label: labelOf(option) }))}
        onChange={(option) => onChange(option as Option)}
      />
    </Input.Wrapper>
  );
}

interface PickOneProps<Option extends string> extends Omit<NativeSelectProps, 'value' | 'onChange' | 'data'> {
  value: Option | null | undefined;
  options: readonly { value: Option; label: string; disabled?: boolean }[];
  /** The label of the empty option. */
  none: string;
  onChange: (option: Option | null) => void;
}

/** A drop-down list that also allows no choice. */
export function PickOne<Option extends string>({
  value,
  options,
  none,
  onChange,
  ...props
}: PickOneProps<Option>): ReactElement {
  return (
    <NativeSelect
      {...props}
      value={value ?? ''}
      data={[{ value: '', label: none }, ...options]}
      onChange={(event) =>
        onChange(options.find((option) => option.value === event.target.value)?.value ?? null)
      }
    />
  );
}

export function named(
  rows: readonly { id: string; name: string }[] | undefined,
): { value: string; label: string }[] {
  return (rows ?? []).map(({ id, name }) => ({ value: id, label: name }));
}
