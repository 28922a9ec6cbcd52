import { ROUTES, ROUTE_NAMES, type Route, type RouteName } from '@shared/api/routes';
import { errorReply } from '@shared/api/schemas';
import { z } from 'zod';
import { version } from '../../package.json';

const schemaOf = (schema: z.ZodType): z.core.JSONSchema.JSONSchema => {
  const { $schema: _dialect, ...rest } = z.toJSONSchema(schema, { io: 'input', unrepresentable: 'any' });
  return rest;
};
const asJson = (schema: z.ZodType): object => ({ 'application/json': { schema: schemaOf(schema) } });

function operationOf(name: RouteName): object {
  const { summary, request, reply, takesFile }: Route = ROUTES[name];
  const isRead = name.startsWith('GET');
  const { properties = {}, required = [] } = isRead || takesFile ? schemaOf(request) : {};
  const inPath = /:(\w+)/.exec(name)?.[1];
  return {
    summary,
    parameters: [
      ...(inPath ? [{ name: inPath, in: 'path', required: true, schema: { type: 'string' } }] : []),
      ...Object.entries(properties).map(([field, schema]) => ({
        name: field,
        in: 'query',
        required: required.includes(field),
        schema,
      })),
      ...(isRead
        ? []
        : [{ name: 'Idempotency-Key', in: 'header', schema: { type: 'string', maxLength: 255 } }]),
    ],
    ...(!isRead && {
      requestBody: { content: takesFile ? { 'application/octet-stream': {} } : asJson(request) },
    }),
    responses: {
      200: { description: 'Done', content: typeof reply === 'string' ? { [reply]: {} } : asJson(reply) },
      default: { description: 'Refused', content: asJson(errorReply) },
    },
  };
}

export function openApiDocument(): object {
  const paths: Record<string, object> = {};
  for (const name of ROUTE_NAMES) {
    const [method = '', path = ''] = name.replace(/:(\w+)/, '{$1}').split(' ');
    paths[path] = { ...paths[path], [method.toLowerCase()]: operationOf(name) };
  }
  return {
    openapi: '3.1.0',
    info: { title: 'Tillbook local API', version },
    security: [{ token: [] }],
    components: { securitySchemes: { token: { type: 'http', scheme: 'bearer' } } },
    paths,
  };
}
