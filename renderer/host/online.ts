import type { HostRequest } from '@shared/host/contract';
import type { Book } from '@shared/host/preferences';
import type { OnlineCall, OnlineValues } from '@shared/online/calls';
import type { Failure, Outcome } from '@shared/online/outcome';
import type { Mode } from '@shared/shop/shop';
import type { Host } from './host';

export class OnlineError extends Error {
  override readonly name = 'OnlineError';

  constructor(readonly failure: Failure) {
    super(`${failure.code} ${failure.detail}`);
  }
}

type Routed<Call extends OnlineCall> = Omit<HostRequest<Call>, 'book' | 'mode'>;

export type Online = <Call extends OnlineCall>(
  call: Call,
  request: Routed<Call>,
) => Promise<OnlineValues[Call]>;

/** Calls providers through a book's live or test connections, and throws OnlineError when one fails. */
export function onlineFor({ host, book }: { host: Host; book: Book }, mode: Mode): Online {
  return async <Call extends OnlineCall>(call: Call, request: Routed<Call>) => {
    // The cast is needed because the compiler cannot match each call's request type to its reply type.
    const send = host as (call: OnlineCall, request: object) => Promise<unknown>;
    const outcome = (await send(call, { ...request, book, mode })) as Outcome<OnlineValues[Call]>;
    if (!outcome.ok) throw new OnlineError(outcome);
    return outcome.value;
  };
}
