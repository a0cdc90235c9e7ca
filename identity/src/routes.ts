import { Type } from '@sinclair/typebox';
import { Problem } from '#shared/protocol/problem';
import { type Api, problems } from '#shared/server/api';
import { type IdentityDocument, nameOf } from './document.js';

const answers = {
  200: Type.Unsafe<Partial<IdentityDocument>>({
    type: 'object',
    description: 'The identity document, or a part of it',
  }),
  ...problems({ 404: 'Nothing matches' }),
};

export const documentSchema = (summary: string) => ({ summary, response: answers });

export function identityRoutes(api: Api, document: () => IdentityDocument | Promise<IdentityDocument>): void {
  api.get('/identity', { schema: documentSchema('The identity document') }, async () => document());

  const Element = Type.Object({ element: Type.String({ description: 'verificationMethod or service' }) });
  api.get(
    '/identity/:element',
    { schema: { ...documentSchema('One element of it'), params: Element } },
    async ({ params }) => partOf(await document(), params.element),
  );

  const Typed = Type.Object({
    ...Element.properties,
    type: Type.String({ description: "An entry's type, or its name without the number" }),
  });
  api.get(
    '/identity/:element/:type',
    { schema: { ...documentSchema('The entries of one type'), params: Typed } },
    async ({ params }) => partOf(await document(), params.element, params.type),
  );
}

function partOf(document: IdentityDocument, element: string, type?: string): Partial<IdentityDocument> {
  const entries: { id: string; type: string }[] =
    (element === 'verificationMethod' || element === 'service' ? document[element] : []) ?? [];
  const matching = entries.filter((entry) => !type || entry.type === type || nameOf(entry.id) === type);
  if (!matching.length) throw new Problem('not-found', 'The identity document has no such part.');
  return { id: document.id, [element]: matching };
}
