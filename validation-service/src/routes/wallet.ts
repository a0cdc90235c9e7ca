// The routes that wallets call.
import { Type } from '@sinclair/typebox';
import { documentSchema, identityRoutes } from '#identity/routes';
import { Subject, Submission } from '#shared/protocol/messages';
import { type Api, JWT, jwtAnswer, problems } from '#shared/server/api';
import { bearerOf } from '#shared/server/guard';
import { identityDocument, keyAgreementDocument } from '../identity.js';
import type { Service } from '../service.js';
import { validate } from '../validation/validate.js';
import { byAccessToken } from './callers.js';

export function walletRoutes(api: Api, service: Service): void {
  const { config, keys } = service;
  const document = () => identityDocument(config, keys);

  identityRoutes(api, document);
  api.get('/', { schema: documentSchema('The identity document, where wallets look for it') }, async () => document());
  api.get('/identity/keyAgreement', { schema: documentSchema('The ECDH keys') }, async () =>
    keyAgreementDocument(config, keys),
  );

  const { admit: preParsing, callerOf } = byAccessToken(service);
  const schema = {
    summary: 'Judge an encrypted certificate',
    security: [{ accessToken: [] }],
    params: Type.Object({ sub: Subject }),
    body: Submission,
    response: {
      200: jwtAnswer("The wallet's result token"),
      ...problems({
        401: 'No access token of a registered provider for this URL',
        410: 'No session, or the token was used',
        422: 'Wrong signature, key, scheme or ciphertext. The token is not used up',
      }),
    },
  };
  api.post('/validate/:sub', { preParsing, schema }, async (request, reply) => {
    const resultToken = await validate(service, callerOf(request), bearerOf(request) ?? '', request.body);
    reply.type(JWT);
    return resultToken;
  });
}
