// An unmounted volume and an upstream that has lost its database both look like a source that is meant to be empty.
import { InputError } from '#shared/errors';
import { kidsWithRevocations } from '../revocation/unexpired.js';
import { type Copy, countOf, summaryOf } from './copy.js';
import type { ResolvedSource } from './source.js';

export class EmptySourceError extends InputError {
  constructor(source: ResolvedSource, previous: Copy, subject = source.shownAs) {
    super(
      `${subject}: turned up empty, so the last copy (${summaryOf(source.dataType, previous)}) stays in use; ` +
        `if that is meant, delete ${source.id} from dataDir`,
    );
  }
}

/** Revocations expire, so having none can be right. Each kind of source checks that for itself. */
export function refuseEmpty(source: ResolvedSource, copy: Copy, previous: Copy | undefined): void {
  const { dataType, kind, shownAs } = source;
  if (dataType === 'revocations' || countOf(dataType, copy) > 0 || copy.incomplete) return;
  // An empty file of rules may be meant, but an empty trust list never is.
  const mayBeMeant = dataType !== 'trust' && (kind === 'path' || kind === 'url');
  if (previous && countOf(dataType, previous) > 0 && !mayBeMeant) throw new EmptySourceError(source, previous);
  // Without signers, a new instance would call every certificate forged.
  if (dataType === 'trust' && kind !== 'path') {
    throw new InputError(`${shownAs}: holds no usable signer${copy.refused[0] ? ` (${copy.refused[0]})` : ''}`);
  }
}

/** A load that starts over cannot compare with the last copy. If that one is unreadable, it may have held anything. */
export function refuseEmptyRestart(source: ResolvedSource, copy: Copy, last: Copy | undefined): void {
  const { dataType, shownAs, id } = source;
  if (
    dataType !== 'revocations' ||
    countOf(dataType, copy) > 0 ||
    copy.incomplete ||
    (last && countOf(dataType, last) === 0)
  )
    return;
  throw new InputError(`${shownAs}: turned up empty when loaded afresh; if that is meant, delete ${id} from dataDir`);
}

/** For an upstream that now gives no revocations. `indexFolder` holds the index of `previous`. */
export function refuseVanished(source: ResolvedSource, previous: Copy | undefined, indexFolder: string): void {
  if (previous?.revocations && kidsWithRevocations(indexFolder, previous.revocations).length) {
    throw new EmptySourceError(source, previous);
  }
}
