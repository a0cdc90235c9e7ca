// The routes that decorators call.
import { Type } from '@sinclair/typebox';
import type { FastifyRequest } from 'fastify';
import type { KeyStore } from '#identity/keys/key-store';
import {
  LIST_VERDICTS_HEADER,
  SessionHeaders,
  SessionRequest,
  SessionVerdicts,
  Subject,
} from '#shared/protocol/messages';
import { Problem } from '#shared/protocol/problem';
import { toSeconds } from '#shared/protocol/time';
import { readWalletKey } from '#shared/protocol/wallet-key';
import { type Api, empty, JWT, problems } from '#shared/server/api';
import type { Service } from '../service.js';
import { readCallback } from '../sessions/callback.js';
import { byBackendToken } from './callers.js';

const NONCE_BYTES = 16;

const common = { params: Type.Object({ sub: Subject }), security: [{ backendToken: [] }] };
const refusals = { 401: 'No backend token of a registered provider for this URL, or no client certificate' };
const alreadyOk = { 409: 'The verdict is already OK' };

const Initialized = Type.Object(
  {
    sub: Type.Optional(Type.String({ description: 'Left out for a provider with legacyTokens' })),
    subject: Type.String(),
    exp: Type.Integer(),
    aud: Type.String(),
    jti: Type.Optional(Type.String({ description: 'Repeats X-Jti' })),
  },
  { description: 'The session. With X-Crypto-Enc: true also encKey; with X-Crypto-Sign: true also signKey and sigKey' },
);

export function backendRoutes(api: Api, service: Service): void {
  const { config, keys, sessions } = service;
  const { admit: preParsing, callerOf } = byBackendToken(service);

  const initialize = {
    ...common,
    summary: "Begin a session for a wallet's key",
    headers: SessionHeaders,
    body: SessionRequest,
    response: { 201: Initialized, ...problems({ ...refusals, ...alreadyOk }) },
  };
  api.put('/initialize/:sub', { preParsing, schema: initialize }, async (request, reply) => {
    const [caller, { body, headers, params }] = [callerOf(request), request];
    const wallet = {
      pubKey: readWalletKey(body.pubKey).pubKey,
      nonce: readNonce(body.nonce),
      jti: headers['x-jti'] ?? body.jti ?? undefined,
    };
    const endsAt = await sessions.begin(caller, {
      wallet,
      callback: readCallback(body.callback, caller.provider),
      earlierJtis: headers['x-earlier-jtis']?.split(' '),
      replacesOk: headers['x-replace-ok'],
    });
    const aud = `${config.url}/validate/${encodeURIComponent(params.sub)}`;
    reply.code(201);
    // The EU's decorator refuses an answer with a member that it does not know.
    const sub = caller.provider.legacyTokens ? undefined : params.sub;
    return {
      sub,
      subject: params.sub,
      exp: toSeconds(endsAt),
      aud,
      jti: headers['x-jti'],
      ...keysAskedFor(request, keys),
    };
  });

  const end = {
    ...common,
    summary: 'End a session',
    response: { 204: empty('It has ended'), ...problems({ ...refusals, ...alreadyOk }) },
  };
  api.delete('/initialize/:sub', { preParsing, schema: end }, async (request, reply) => {
    await sessions.end(callerOf(request));
    reply.code(204);
  });

  const status = {
    ...common,
    summary: "A session's verdict, without reasons",
    response: {
      200: {
        description: "The provider's result token. With X-List-Verdicts: true, a list that includes undelivered ones",
        content: { [JWT]: { schema: Type.String() }, 'application/json': { schema: SessionVerdicts } },
      },
      204: empty('Waiting'),
      ...problems({ ...refusals, 410: 'No session' }),
    },
  };
  api.get('/status/:sub', { preParsing, schema: status }, async (request, reply) => {
    if (isSet(request, LIST_VERDICTS_HEADER)) return sessions.verdictsOf(callerOf(request));
    const token = await sessions.resultOf(callerOf(request));
    if (token) reply.type(JWT);
    else reply.code(204);
    return token;
  });
}

function readNonce(text: string): string {
  const nonce = Buffer.from(text, 'base64');
  if (nonce.length === NONCE_BYTES) return nonce.toString('base64');
  throw new Problem('malformed-request', `nonce: expected ${NONCE_BYTES} bytes as base64`);
}

const isSet = ({ headers }: FastifyRequest, name: string): boolean =>
  headers[name]?.toString().toLowerCase() === 'true';

function keysAskedFor(request: FastifyRequest, keys: KeyStore): object {
  const signKey =
    isSet(request, 'x-crypto-sign') || isSet(request, 'x-crypto-sig') ? keys.active('signing').jwk : undefined;
  return { encKey: isSet(request, 'x-crypto-enc') ? keys.active('rsa').jwk : undefined, signKey, sigKey: signKey };
}
