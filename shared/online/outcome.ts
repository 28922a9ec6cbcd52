/** Why a call to an outside service did not go through. With `retry`, it may also have succeeded unheard. */
export interface Failure {
  ok: false;
  retry: boolean;
  code: 'offline' | 'busy' | 'unauthorised' | 'refused' | 'malformed' | 'notConnected';
  detail: string;
  retryAfterSeconds?: number;
}

export type Outcome<Value> = { ok: true; value: Value } | Failure;
