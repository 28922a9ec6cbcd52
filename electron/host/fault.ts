import type { HostErrorCode } from '@shared/host/contract';

/** A failure that the window has words for. */
export class HostFault extends Error {
  constructor(
    readonly fault: HostErrorCode,
    detail = '',
  ) {
    super(detail);
  }
}
