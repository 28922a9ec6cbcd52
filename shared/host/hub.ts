import { z } from 'zod';
import type { Instant } from '../time/days';

export type HubState =
  | 'none'
  | 'connecting'
  | 'online'
  | 'unreachable'
  /** This till is on a hub, but the stored address cannot be decrypted. */
  | 'locked'
  /** The hub's format, or another till's, is newer than this Tillbook. */
  | 'tooOld'
  /** `forked`: something else has written under this till's name. `released`: the owner has released the till. */
  | 'forked'
  | 'released';

export interface HubTill {
  till: string;
  lastContact: Instant | null;
  /** Entries that the hub has and this till had not fetched when last heard from. */
  backlog: number;
}

export interface HubStatus {
  state: HubState;
  /** Host and database, with no password. */
  address: string;
  detail: string;
  /** Entries of this till that the hub does not have yet. */
  unsent: number;
  /** How many entries the hub has, of all tills. */
  entries: number;
  /** Progress of a long fetch, in entries. */
  progress: { done: number; total: number } | null;
  tills: HubTill[];
}

const till = z.string().max(64);

export const hubRequests = {
  readHub: z.object({}),
  /** `certificate` is a private CA certificate, for a server whose certificate is not publicly signed. */
  connectHub: z.object({ url: z.string().max(2000), certificate: z.string().max(20_000) }),
  leaveHub: z.object({}),
  /** Puts this computer's books aside and joins again as a new till. */
  rejoinHub: z.object({}),
  reservePrefix: z.object({ prefix: z.string().max(8) }),
  askForHold: z.object({ subjectId: z.string().max(200), holder: till }),
  /** After this, the hub accepts no more entries from that till. */
  closeTill: z.object({ till }),
};

export interface HubReplies {
  readHub: HubStatus;
  connectHub: void;
  leaveHub: void;
  rejoinHub: void;
  reservePrefix: { isFree: boolean };
  askForHold: { isAsked: boolean };
  closeTill: void;
}
