import { type Answer, isSuccess, type Peers, unexpectedAnswer } from '#shared/server/peers';
import type { Order } from '../bookings/request.js';
import type { DecoratorConfig } from '../config.js';
import type { Tokens } from '../tokens.js';
import { claimsOf } from '../validation-services/result-token.js';
import { readTokenContent } from './token-content.js';

const PEER = 'The booking system';

/** The two calls that the EU's decorator makes to a booking system. */
export class BookingSystem {
  constructor(
    private readonly templates: DecoratorConfig['bookingSystem'],
    private readonly tokens: Tokens,
    private readonly peers: Peers,
  ) {}

  /** Gives nothing if the booking system does not know the subject, or if there is none to ask. */
  async read(subject: string): Promise<Order | undefined> {
    const { tokenContent: template } = this.templates;
    if (!template) return undefined;
    const answer = await this.#call('GET', template, subject);
    if ([204, 404, 410].includes(answer.status)) return undefined;
    if (answer.status !== 200) throw unexpectedAnswer(PEER, template, answer);
    return readTokenContent(answer.text);
  }

  /** Throws unless the verdict was taken. */
  async deliver(subject: string, token: string): Promise<void> {
    const { result: template } = this.templates;
    if (!template) return;
    const { iss: issuer, iat, sub, result, confirmation } = claimsOf(token);
    const dccStatus = { issuer, iat, sub, results: [], result, confirmation };
    const answer = await this.#call('PUT', template, subject, { token, dccStatus });
    if (!isSuccess(answer)) throw unexpectedAnswer(PEER, template, answer);
  }

  #call(method: 'GET' | 'PUT', template: string, subject: string, body?: object): Promise<Answer> {
    const url = template.replaceAll('{subject}', encodeURIComponent(subject));
    const bearer = this.tokens.backendToken(subject, url);
    return this.peers.call(PEER, { method, url, body, bearer, accept: 'application/json, */*' });
  }
}
