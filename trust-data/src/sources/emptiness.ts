// An unmounted volume and an upstream that has lost its database both look like a source with nothing to say.
import { InputError } from '#shared/errors';
import type { Copy } from './copy.js';
import { countOf, holdingsOf } from './holdings.js';
import type { ResolvedSource } from './resolve.js';

export class EmptiedError extends InputError {
  constructor(source: ResolvedSource, previous: Copy, subject = source.shownAs) {
    super(
      `${subject}: turned up empty, so the last copy (${holdingsOf(source.role, previous)}) stays in use; ` +
        `if that is meant, delete ${source.id} from dataDir`,
    );
  }
}

/** Revocations run out by themselves, so each kind of source judges their end on its own. */
export function refuseEmpty(source: ResolvedSource, copy: Copy, previous: Copy | undefined): void {
  const { role, kind, shownAs } = source;
  if (role === 'revocations' || countOf(role, copy) > 0) return;
  // A file of no rules is somebody's decision. Nobody decides to trust no signer.
  const isWritten = role !== 'trust' && (kind === 'path' || kind === 'url');
  if (previous && countOf(role, previous) > 0 && !isWritten) throw new EmptiedError(source, previous);
  // A new instance would call every certificate forged.
  if (role === 'trust' && kind !== 'path') {
    throw new InputError(`${shownAs}: holds no usable signer${copy.refused[0] ? ` (${copy.refused[0]})` : ''}`);
  }
}

/** A load that starts over cannot compare with the last copy. If that one is unreadable, it may have held anything. */
export function refuseEmptyRestart(source: ResolvedSource, copy: Copy, last: Copy | undefined): void {
  const { role, shownAs, id } = source;
  if (role !== 'revocations' || countOf(role, copy) > 0 || (last && countOf(role, last) === 0)) return;
  throw new InputError(`${shownAs}: turned up empty when loaded afresh; if that is meant, delete ${id} from dataDir`);
}
