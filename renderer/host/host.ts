import {
  HOST_PATH,
  type HostCall,
  type HostErrorCode,
  type HostEvent,
  type HostFailure,
  type HostReplies,
  type HostRequest,
  type HostResponse,
  KEY_HEADER,
  type Transport,
} from '@shared/host/contract';

declare global {
  interface Window {
    /** Set by Electron's preload script. */
    tillbookHost?: Transport;
    tillbookEvents?: (listener: (event: HostEvent) => void) => void;
  }
}

export class HostError extends Error {
  override readonly name = 'HostError';
  readonly code: HostErrorCode;
  readonly detail: string;

  constructor({ code, detail }: HostFailure) {
    super(`${code} ${detail}`);
    this.code = code;
    this.detail = detail;
  }
}

export type Host = <Call extends HostCall>(
  call: Call,
  request: HostRequest<Call>,
) => Promise<HostReplies[Call]>;

export function connectHost(transport: Transport): Host {
  return async <Call extends HostCall>(call: Call, request: HostRequest<Call>) => {
    const response = await transport(call, request).catch((error: unknown): HostResponse => ({
      ok: false,
      code: 'unreachable',
      detail: String(error),
    }));
    if (!response.ok) throw new HostError(response);
    return response.reply as HostReplies[Call];
  };
}

const overHttp: Transport = async (call, request) => {
  const response = await fetch(`${HOST_PATH}/${call}`, {
    method: 'POST',
    headers: { [KEY_HEADER]: new URLSearchParams(location.search).get('key') ?? '' },
    body: JSON.stringify(request),
  });
  if (!response.ok) throw new Error(`HTTP ${response.status}`);
  return (await response.json()) as HostResponse;
};

export const isDesktop = window.tillbookHost !== undefined;

export const host: Host = connectHost(window.tillbookHost ?? overHttp);
