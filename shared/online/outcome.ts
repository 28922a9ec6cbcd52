/** Why a call to an outside service failed. With `retry`, the call may have succeeded and only the answer been lost. */
export interface Failure {
  ok: false;
  retry: boolean;
  code:
    | 'offline'
    | 'busy'
    | 'unauthorised'
    | 'refused'
    | 'malformed'
    | 'notConnected'
    | 'locked'
    | 'unknownAccount'
    | 'needsVirtualAccount';
  detail: string;
  retryAfterSeconds?: number;
}

export type Outcome<Value> = { ok: true; value: Value } | Failure;
