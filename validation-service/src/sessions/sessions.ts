import { hash } from 'node:crypto';
import { setImmediate as nextIteration } from 'node:timers/promises';
import { hashOfToken } from '#identity/jwt';
import type { SessionVerdicts } from '#shared/protocol/messages';
import { Problem } from '#shared/protocol/problem';
import type { Verdict } from '#shared/protocol/results';
import { SESSION_SECONDS } from '#shared/protocol/tokens';
import type { Dependencies } from '#shared/server/dependencies';
import { Outbox } from '#shared/store/outbox';
import { type Loaded, Records, type StoredRecord } from '#shared/store/records';
import type { ProviderToken } from '../providers.js';
import { readMessage, sendCallback, toMessage } from './callback.js';

const FORMAT_VERSION = 1;
const MAX_SPENT = 20;
const MAX_UNDELIVERED = 20;

/** What a provider announces of the wallet that is about to send a certificate. */
export interface ExpectedWallet {
  pubKey: string;
  nonce: string;
  jti?: string;
}

interface NewSession {
  wallet: ExpectedWallet;
  callback?: string;
  /** The `jti` of each attempt that came before this one, and whose request may still be on its way. */
  earlierJtis?: string[];
  /** The callback URL of an OK that the provider knows to be an earlier booking's. */
  replacesOk?: string;
}

interface Session extends StoredRecord {
  /** It is there until a verdict is given or the session is ended. */
  expected?: ExpectedWallet;
  /** The hash of the expected wallet's access token, if the provider's backend token held it. */
  ath?: string;
  callback?: string;
  earlierJtis?: string[];
  /** `token` is the provider's, so no reason is ever stored. */
  verdict?: { result: Verdict; token: string };
  /** Digests of the access tokens that had their verdict. They outlast a new `begin`, which must not revive them. */
  spent: string[];
}

/** A session that waits for the certificate of one access token. */
interface OpenSession {
  wallet: ExpectedWallet;
  key: string;
  loaded: Loaded<Session>;
  tokenDigest: string;
}

/** An identity URL holds no space, so no subject can make one provider's key equal another's. */
const keyOf = ({ provider, claims }: ProviderToken): string => `${provider.identity} ${claims.sub}`;

const gone = (detail: string): Problem => new Problem('session-gone', detail);
const noSession = (): Problem => gone('There is no session for this subject: it has ended or expired.');
const tokenUsed = (): Problem => gone('The access token has been used or replaced. Scan the QR code again.');

function refuseIfOk(session: Session | undefined): void {
  if (session?.verdict?.result === 'OK') throw new Problem('already-ok', 'This subject already has the verdict OK.');
}

const isSameWallet = (a: ExpectedWallet, b: ExpectedWallet | undefined): boolean =>
  a.pubKey === b?.pubKey && a.nonce === b.nonce && a.jti === b.jti;

const undeliveredOf = ({ outbox, callback }: Session): SessionVerdicts =>
  outbox?.tokens.map((message) => readMessage(message, callback)) ?? [];

/** What outlasts a session: the used tokens, and the verdicts that a wallet has seen and the provider has not. */
function remainsOf(session: Session | undefined): Pick<Session, 'spent' | 'outbox'> {
  if (!session?.outbox) return { spent: session?.spent ?? [] };
  const tokens = undeliveredOf(session).map(({ callback = '', token }) => toMessage(callback, token));
  return { spent: session.spent, outbox: { ...session.outbox, tokens: tokens.slice(-MAX_UNDELIVERED) } };
}

/** Each provider's sessions, by subject. */
export class Sessions {
  readonly outbox: Outbox<Session>;
  readonly #records: Records<Session>;

  constructor(private readonly dependencies: Dependencies) {
    this.#records = new Records(dependencies.store, FORMAT_VERSION, ({ ath, outbox }) => Boolean(ath) && !outbox);
    this.outbox = new Outbox(
      this.#records,
      (message, session) => sendCallback(dependencies.peers, message, session),
      dependencies,
    );
  }

  /** Replaces an earlier session of the subject. Returns the time at which the new one ends. */
  async begin(caller: ProviderToken, { wallet, callback, earlierJtis, replacesOk }: NewSession): Promise<number> {
    const keepUntil = this.#inAnHour();
    const { ath } = caller.claims;
    await this.#records.create(keyOf(caller), (earlier) => {
      if (!replacesOk || replacesOk !== earlier?.callback) refuseIfOk(earlier);
      // Two tabs' requests may overtake each other, and the later attempt must be the one that works.
      if (wallet.jti && earlier?.earlierJtis?.includes(wallet.jti)) return earlier;
      return {
        expected: wallet,
        ath: typeof ath === 'string' ? ath : undefined,
        callback,
        earlierJtis,
        keepUntil,
        ...remainsOf(earlier),
      };
    });
    return keepUntil;
  }

  async end(caller: ProviderToken): Promise<void> {
    await this.#records.change(keyOf(caller), (session) => {
      refuseIfOk(session);
      return session?.spent.length ? { ...remainsOf(session), keepUntil: session.keepUntil } : undefined;
    });
  }

  /** The provider's result token, or nothing while the session waits. */
  async resultOf(caller: ProviderToken): Promise<string | undefined> {
    const session = (await this.#records.read(keyOf(caller)))?.record;
    if (!session?.verdict && !session?.expected) throw noSession();
    return session.verdict?.token;
  }

  /** The verdicts that have not been delivered, oldest first, and then the session's own. */
  async verdictsOf(caller: ProviderToken): Promise<SessionVerdicts> {
    const session = (await this.#records.read(keyOf(caller)))?.record;
    if (!session) throw noSession();
    const { verdict, callback } = session;
    const earlier = undeliveredOf(session).filter(({ token }) => token !== verdict?.token);
    return verdict ? [...earlier, { token: verdict.token, callback }] : earlier;
  }

  /** Whether the provider has just begun a session at this process for exactly this access token. */
  isAnnounced(access: ProviderToken, token: string): boolean {
    const ath = this.#records.lastWritten(keyOf(access))?.record.ath;
    return ath !== undefined && ath === hashOfToken(token);
  }

  /** Throws 410 unless the subject's session waits for this access token. `conclude` checks that again in the store. */
  async findOpen(access: ProviderToken, token: string): Promise<OpenSession> {
    const key = keyOf(access);
    const loaded = this.isAnnounced(access, token) ? this.#records.lastWritten(key) : await this.#records.read(key);
    const wallet = loaded?.record.expected;
    if (!loaded || !wallet) throw loaded?.record.verdict ? tokenUsed() : noSession();
    // The digest leaves out the signature, which anybody can rewrite into another valid one.
    const tokenDigest = hash('sha256', access.signedText, 'base64').slice(0, 22);
    if (loaded.record.spent.includes(tokenDigest) || (wallet.jti && wallet.jti !== access.claims.jti))
      throw tokenUsed();
    return { wallet, key, loaded, tokenDigest };
  }

  /** Stores the verdict together with its pending callback. Of parallel calls, on any instances, one succeeds. */
  async conclude(
    { wallet, key, loaded, tokenDigest }: OpenSession,
    verdict: NonNullable<Session['verdict']>,
  ): Promise<void> {
    let wasDelivering = false;
    const withVerdict = (session: Session | undefined): Session => {
      // The delivery of an earlier verdict may have changed the record, and that must not refuse this wallet.
      if (!session || !isSameWallet(wallet, session.expected)) throw tokenUsed();
      if (session.spent.includes(tokenDigest)) throw tokenUsed();
      const { callback, earlierJtis, outbox, spent } = session;
      wasDelivering = Boolean(outbox);
      return {
        verdict,
        callback,
        earlierJtis,
        outbox: callback ? this.outbox.enqueue(toMessage(callback, verdict.token), outbox) : outbox,
        spent: [...spent, tokenDigest].slice(-MAX_SPENT),
        // The hour starts again, or a verdict in the session's last second might never reach the provider.
        keepUntil: this.#inAnHour(),
      };
    };
    const concluded = await this.#records.change(key, withVerdict, loaded);
    if (concluded && !wasDelivering) this.outbox.deliver(key, concluded);
    // The callback now leaves before the wallet's answer. A shop that asks at once then finds the verdict stored.
    await nextIteration();
  }

  #inAnHour(): number {
    return this.dependencies.clock() + SESSION_SECONDS * 1000;
  }
}
