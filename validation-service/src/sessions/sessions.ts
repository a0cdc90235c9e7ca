import { hash } from 'node:crypto';
import { Problem } from '#shared/protocol/problem';
import type { Verdict } from '#shared/protocol/results';
import { SESSION_SECONDS } from '#shared/protocol/tokens';
import type { Dependencies } from '#shared/server/dependencies';
import { Outbox } from '#shared/store/outbox';
import { type Held, Records, type StoredRecord } from '#shared/store/records';
import type { Signed } from '../providers.js';
import { sendCallback } from './callback.js';

const FORMAT_VERSION = 1;
const MAX_SPENT = 20;

/** What a provider announces of the wallet that is about to send a certificate. */
export interface Expected {
  pubKey: string;
  nonce: string;
  jti?: string;
}

interface Session extends StoredRecord {
  /** There until a verdict is given or the session is ended. */
  expected?: Expected;
  callback?: string;
  /** `token` is the provider's: no reason is ever stored. */
  verdict?: { result: Verdict; token: string };
  /** Digests of the access tokens that had their verdict. They outlast a new `begin`, which must not revive them. */
  spent: string[];
}

/** A session that waits for the certificate of one access token. */
interface Turn {
  expected: Expected;
  key: string;
  held: Held<Session>;
  tokenDigest: string;
}

/** An identity URL holds no space, so no subject can make one provider's key equal another's. */
const keyOf = ({ provider, claims }: Signed): string => `${provider.identity} ${claims.sub}`;

const gone = (detail: string): Problem => new Problem('session-gone', detail);
const noSession = (): Problem => gone('There is no session for this subject: it has ended or expired.');
const tokenUsed = (): Problem => gone('The access token has been used or replaced. Scan the QR code again.');

function refuseIfOk(session: Session | undefined): void {
  if (session?.verdict?.result === 'OK') throw new Problem('already-ok', 'This subject already has the verdict OK.');
}

/** Each provider's sessions, by subject. */
export class Sessions {
  readonly outbox: Outbox<Session>;
  readonly #records: Records<Session>;

  constructor(private readonly dependencies: Dependencies) {
    this.#records = new Records(dependencies.store, FORMAT_VERSION);
    this.outbox = new Outbox(
      this.#records,
      (token, { callback }) => sendCallback(dependencies.peers, callback, token),
      dependencies,
    );
  }

  /** Replaces an earlier session of the subject. Returns when the new one ends. */
  async begin(caller: Signed, expected: Expected, callback: string | undefined): Promise<number> {
    const keepUntil = this.#inAnHour();
    await this.#records.create(keyOf(caller), (earlier) => {
      refuseIfOk(earlier);
      return { expected, callback, spent: earlier?.spent ?? [], keepUntil };
    });
    return keepUntil;
  }

  async end(caller: Signed): Promise<void> {
    await this.#records.change(keyOf(caller), (session) => {
      refuseIfOk(session);
      return session?.spent.length ? { spent: session.spent, keepUntil: session.keepUntil } : undefined;
    });
  }

  /** The provider's result token, or nothing while the session waits. */
  async resultOf(caller: Signed): Promise<string | undefined> {
    const session = (await this.#records.read(keyOf(caller)))?.record;
    if (!session?.verdict && !session?.expected) throw noSession();
    return session.verdict?.token;
  }

  async turnOf(access: Signed): Promise<Turn> {
    const key = keyOf(access);
    const held = await this.#records.read(key);
    const expected = held?.record.expected;
    if (!held || !expected) throw held?.record.verdict ? tokenUsed() : noSession();
    // Not of the signature, which anybody can rewrite into another valid one.
    const tokenDigest = hash('sha256', access.signedText, 'base64').slice(0, 22);
    if (held.record.spent.includes(tokenDigest) || (expected.jti && expected.jti !== access.claims.jti))
      throw tokenUsed();
    return { expected, key, held, tokenDigest };
  }

  /** Of all who hold the same turn, on any instance, one succeeds. The pending callback is part of the same write. */
  async conclude({ key, held, tokenDigest }: Turn, verdict: NonNullable<Session['verdict']>): Promise<void> {
    const { callback, spent } = held.record;
    const concluded = await this.#records.replace(key, held, {
      verdict,
      callback,
      outbox: callback ? this.outbox.enqueue(verdict.token) : undefined,
      spent: [...spent, tokenDigest].slice(-MAX_SPENT),
      // Counted anew, or a verdict in the session's last second might never reach the provider.
      keepUntil: this.#inAnHour(),
    });
    if (!concluded) throw tokenUsed();
    this.outbox.deliver(key, concluded);
  }

  #inAnHour(): number {
    return this.dependencies.clock() + SESSION_SECONDS * 1000;
  }
}
