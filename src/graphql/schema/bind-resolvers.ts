import {
  getNullableType,
  isIntrospectionType,
  isLeafType,
  isListType,
  isObjectType,
  type GraphQLObjectType,
  type GraphQLSchema,
} from 'graphql';
import type { Context } from '../context';
import { metered, paced, type Resolver } from '../limits/metered';

/**
 * Replaces TypeGraphQL's resolvers, which copy the source and the arguments on every call, with the
 * methods themselves. A plain leaf gets none, so graphql-jit reads it inline. Leaves are most of an
 * answer, so they are not counted one by one: a field that yields objects pays for their fields.
 */
export function bindResolvers(schema: GraphQLSchema): void {
  for (const type of Object.values(schema.getTypeMap())) {
    if (!isObjectType(type)) continue;
    for (const field of Object.values(
      (type as GraphQLObjectType<Record<string, unknown>, Context>).getFields(),
    )) {
      const { name, extensions } = field;
      const method = extensions.resolve as Resolver | undefined;
      if (isIntrospectionType(type)) {
        if (isListType(getNullableType(field.type))) field.resolve &&= paced(field.resolve);
      } else if (method === undefined && isLeafType(getNullableType(field.type)))
        field.resolve = undefined;
      else field.resolve = metered(field, method ?? ((source) => source[name]));
    }
  }
}
