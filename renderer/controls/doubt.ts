import './doubt.css';
import type { InputWrapperProps } from '@mantine/core';

/** Marks a field in amber, with a remark below it. Red is kept for what is wrong. */
export function doubtProps(
  remark: string | boolean | undefined,
): Pick<InputWrapperProps, 'className' | 'description' | 'inputWrapperOrder'> {
  return {
    className: remark ? 'doubt' : undefined,
    description: typeof remark === 'string' ? remark : undefined,
    inputWrapperOrder: ['label', 'input', 'description', 'error'],
  };
}
