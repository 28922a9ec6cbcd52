import type { HostErrorCode } from '@shared/host/contract';

/** An expected failure, with a code that the window turns into a translated message. */
export class HostFault extends Error {
  constructor(
    readonly fault: HostErrorCode,
    detail = '',
  ) {
    super(detail);
  }
}
