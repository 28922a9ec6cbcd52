import {
  type HostCall,
  type HostFailure,
  type HostServices,
  type Transport,
  hostRequests,
} from '@shared/host/contract';
import { JournalError } from '@shared/journal/entry';
import { errorCode, isFileLocked } from '../folder/files';
import { Log } from '../folder/log';
import { HostFault } from './fault';

export function failureOf(error: unknown): HostFailure {
  if (error instanceof JournalError) return { code: error.code, detail: String(error.sequence) };
  if (error instanceof HostFault) return { code: error.fault, detail: error.message };
  const detail = error instanceof Error ? error.message : String(error);
  if (['ENOSPC', 'EDQUOT', 'EFBIG'].includes(errorCode(error))) return { code: 'diskFull', detail };
  if (
    errorCode(error) === 'EBUSY' ||
    (isFileLocked(error) && (error as NodeJS.ErrnoException).syscall === 'rename')
  )
    return { code: 'fileHeld', detail };
  if (['EROFS', 'EACCES', 'EPERM'].includes(errorCode(error))) return { code: 'folderReadOnly', detail };
  return { code: 'unexpected', detail };
}

function isHostCall(call: unknown): call is HostCall {
  return typeof call === 'string' && Object.hasOwn(hostRequests, call);
}

/** Routes the renderer's calls to host services, in the desktop app and browser mode. It validates each one and never throws. */
export function createDispatch(services: HostServices, log?: Log): Transport {
  return async (call, request) => {
    if (!isHostCall(call)) return { ok: false, code: 'badRequest', detail: 'Unknown call' };
    const parsed = hostRequests[call].safeParse(request);
    if (!parsed.success)
      return { ok: false, code: 'badRequest', detail: parsed.error.issues[0]?.path.join('.') ?? '' };
    try {
      const service = services[call] as (request: unknown) => unknown;
      return { ok: true, reply: await service(parsed.data) };
    } catch (error) {
      log?.write(call, errorCode(error) || failureOf(error).code, error instanceof Error ? error.stack : '');
      return { ok: false, ...failureOf(error) };
    }
  };
}
