import { decodeJwt, verifyJwt } from '#identity/jwt';
import { RemoteKeys } from '#identity/remote-keys';
import type { SessionRequest } from '#shared/protocol/messages';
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

/** A validation service's backend routes. Whatever it should not answer is a 503. */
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

  async begin(subject: string, session: SessionRequest): Promise<'begun' | 'already-ok'> {
    // Now, because the result may be the last thing that the service sends before it stops.
    this.#keys.keepFresh();
    const answer = await this.#call('PUT', 'initialize', subject, session);
    if (answer.status === 409) return 'already-ok';
    if (isSuccess(answer)) return 'begun';
    throw unexpectedAnswer(PEER, this.url, answer);
  }

  async end(subject: string): Promise<'ended' | 'already-ok'> {
    const answer = await this.#call('DELETE', 'initialize', subject);
    if (answer.status === 409) return 'already-ok';
    if (isSuccess(answer) || answer.status === 410 || NO_SUCH_ROUTE.includes(answer.status)) return 'ended';
    throw unexpectedAnswer(PEER, this.url, answer);
  }

  /** Nothing while the session waits, or if there is none. */
  async resultOf(subject: string): Promise<Result | undefined> {
    const answer = await this.#call('GET', 'status', subject);
    if (answer.status === 204 || answer.status === 410) return undefined;
    if (answer.status !== 200) throw unexpectedAnswer(PEER, this.url, answer);
    return this.readResult(subject, answer.text.trim()).catch((error: unknown) => {
      // Not our caller's token, so not our caller's 401.
      throw error instanceof Problem && error.status === 401 ? peerProblem(PEER, this.url, error.message) : error;
    });
  }

  async readResult(subject: string, resultToken = ''): Promise<Result> {
    const jwt = decodeJwt(resultToken);
    const claims = verifyJwt(jwt, await this.#keys.find(jwt.kid), toSeconds(this.dependencies.clock()));
    return { result: verdictIn(claims, subject, this.tokens.issuer), resultToken };
  }

  #call(method: 'GET' | 'PUT' | 'DELETE', route: string, subject: string, body?: object): Promise<Answer> {
    const url = `${this.url}/${route}/${encodeURIComponent(subject)}`;
    return this.dependencies.peers.call(PEER, { method, url, body, bearer: this.tokens.backendToken(subject, url) });
  }
}
