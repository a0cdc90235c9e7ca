import { TypeCompiler } from '@sinclair/typebox/compiler';
import { decodeJwt, verifyJwt } from '#identity/jwt';
import { RemoteKeys } from '#identity/remote-keys';
import { parseOrUndefined } from '#shared/json';
import { LIST_VERDICTS_HEADER, type SessionHeaders, SessionVerdicts } from '#shared/protocol/messages';
import { Problem } from '#shared/protocol/problem';
import { toSeconds } from '#shared/protocol/time';
import type { Dependencies } from '#shared/server/dependencies';
import { type Answer, isSuccess, peerProblem, unexpectedAnswer } from '#shared/server/peers';
import type { ValidationServiceConfig } from '../config.js';
import type { Tokens } from '../tokens.js';
import { type Result, verdictIn } from './result-token.js';

const PEER = 'The validation service';
/** The EU's service has no route that ends a session. */
const NO_SUCH_ROUTE = [404, 405, 501];

const verdictList = TypeCompiler.Compile(SessionVerdicts);

export interface NewSession {
  accessToken: string;
  pubKey: string;
  keyType: string;
  nonce: string;
  callback: string;
  jti: string;
  earlierJtis: string[];
  /** The callback URL of an earlier booking's OK, which the service would otherwise hold to be final. */
  replacesOk?: string;
}

/** Calls a validation service's backend routes. An answer that the protocol does not allow becomes a 503. */
export class ValidationService {
  readonly id: string;
  readonly name: string;
  readonly url: string;
  readonly #keys: RemoteKeys;

  constructor(
    { name, url }: ValidationServiceConfig,
    number: number,
    private readonly tokens: Tokens,
    private readonly dependencies: Dependencies,
  ) {
    this.id = `${tokens.issuer}/service/ValidationService#ValidationService-${number}`;
    this.name = name;
    this.url = url;
    this.#keys = new RemoteKeys(
      { peer: PEER, url: `${url}/identity`, keyName: 'ValidationServiceSignKey' },
      dependencies,
    );
  }

  /** Gives `needs-confirming` if the service will not say which attempt a verdict belongs to. */
  async begin(subject: string, session: NewSession): Promise<'begun' | 'needs-confirming' | 'already-ok'> {
    // The keys are fetched now, because the result may be the last thing that the service sends before it stops.
    this.#keys.keepFresh();
    const { accessToken, pubKey, keyType, nonce, callback, jti, earlierJtis, replacesOk } = session;
    const body = { pubKey, keyType, nonce, callback };
    const headers: SessionHeaders = { 'x-jti': jti };
    if (earlierJtis.length) headers['x-earlier-jtis'] = earlierJtis.join(' ');
    if (replacesOk) headers['x-replace-ok'] = replacesOk;

    let answer = await this.#call('PUT', 'initialize', subject, { body, headers }, accessToken);
    const members = isSuccess(answer) ? Object(parseOrUndefined(answer.text)) : {};
    if (members.jti === jti) return 'begun';
    // Our first release, known by `sub` in its answer, reads `jti` only from the body. The EU's service refuses it there.
    if ('sub' in members) answer = await this.#call('PUT', 'initialize', subject, { body: { ...body, jti }, headers });
    if (answer.status === 409) return 'already-ok';
    if (isSuccess(answer)) return 'needs-confirming';
    throw unexpectedAnswer(PEER, this.url, answer);
  }

  /** A session that has an OK does not end, and its verdict can still be asked for. */
  async end(subject: string): Promise<void> {
    const answer = await this.#call('DELETE', 'initialize', subject);
    if (!isSuccess(answer) && ![409, 410, ...NO_SUCH_ROUTE].includes(answer.status))
      throw unexpectedAnswer(PEER, this.url, answer);
  }

  /** The verdicts that the service holds for the subject, not yet verified. Other software gives one bare token. */
  async verdictsOf(subject: string): Promise<SessionVerdicts> {
    const answer = await this.#call('GET', 'status', subject, { headers: { [LIST_VERDICTS_HEADER]: 'true' } });
    if (answer.status === 204 || answer.status === 410) return [];
    if (answer.status !== 200) throw unexpectedAnswer(PEER, this.url, answer);
    const listed = parseOrUndefined(answer.text);
    return verdictList.Check(listed) ? listed : [{ token: answer.text.trim() }];
  }

  /** As `readResult`, but a bad token is the service's fault and not our caller's, so it gives 503 and not 401. */
  readListedResult(subject: string, resultToken: string): Promise<Result> {
    return this.readResult(subject, resultToken).catch((error: unknown) => {
      throw error instanceof Problem && error.status === 401 ? peerProblem(PEER, this.url, error.message) : error;
    });
  }

  async readResult(subject: string, resultToken: string): Promise<Result> {
    const jwt = decodeJwt(resultToken);
    const claims = verifyJwt(jwt, await this.#keys.find(jwt.kid), toSeconds(this.dependencies.clock()));
    return { result: verdictIn(claims, subject, this.tokens.issuer), resultToken };
  }

  #call(
    method: 'GET' | 'PUT' | 'DELETE',
    route: string,
    subject: string,
    more?: { body?: object; headers?: Record<string, string> },
    accessToken?: string,
  ): Promise<Answer> {
    const url = `${this.url}/${route}/${encodeURIComponent(subject)}`;
    const bearer = this.tokens.backendToken(subject, url, accessToken);
    return this.dependencies.peers.call(PEER, { method, url, bearer, ...more });
  }
}
