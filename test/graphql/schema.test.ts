import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import * as graphql from 'graphql';
import { printTheSchema, theSchema } from '../../src/graphql/schema/the-schema';

const schema = theSchema();
const types = Object.values(schema.getTypeMap()).filter(
  (type) => !graphql.isIntrospectionType(type) && !graphql.isSpecifiedScalarType(type),
);
const fieldsOf = (type: graphql.GraphQLNamedType): any[] =>
  'getFields' in type ? Object.values(type.getFields()) : [];
const members = types.flatMap((type) =>
  fieldsOf(type).flatMap((field) =>
    [field, ...(field.args ?? [])].map((member) => ({ type, member })),
  ),
);
const enumValues = types
  .filter(graphql.isEnumType)
  .flatMap((type) => type.getValues().map((member) => ({ type, member })));
const places = (found: typeof members) =>
  found.map(({ type, member }) => `${type.name}.${member.name}`);

test('schema/schema.graphql is what the code gives (node scripts/write-schemas.js renews it)', () => {
  expect(readFileSync(join(__dirname, '../../schema/schema.graphql'), 'utf8')).toBe(
    printTheSchema(),
  );
  expect(graphql.validateSchema(schema)).toEqual([]);
});

test('every type, field, argument and enum value has a description', () => {
  expect(types.filter(({ description }) => !description)).toEqual([]);
  expect(places([...members, ...enumValues].filter(({ member }) => !member.description))).toEqual(
    [],
  );
});

test('names follow the conventions', () => {
  // Apollo Federation fixes the names that begin with an underscore.
  expect(
    types
      .map(({ name }) => name)
      .filter((name) => !/^[A-Z][A-Za-z]*$/.test(name))
      .sort(),
  ).toEqual(['_Any', '_Entity', '_Service']);
  expect(places(members.filter(({ member }) => !/^[a-z][A-Za-z]*$/.test(member.name)))).toEqual([
    'Query._service',
    'Query._entities',
  ]);
  expect(
    places(enumValues.filter(({ member }) => !/^[A-Z]+(_[A-Z]+)*$/.test(member.name))),
  ).toEqual([]);
});

test('every list on the root, a project or a version is a Relay connection', () => {
  const fields = ['Query', 'Project', 'Version'].flatMap((name) => fieldsOf(schema.getType(name)!));
  const plain = fields.filter(({ type }) => graphql.isListType(graphql.getNullableType(type)));
  // These give only what the caller's arguments name.
  expect(plain.map(({ name }) => name)).toEqual([
    'nodes',
    '_entities',
    'queryParameters',
    'checkQueries',
  ]);
  const lists = fields.filter(({ type }) =>
    graphql.getNamedType(type)!.name.endsWith('Connection'),
  );
  expect(lists.length).toBeGreaterThan(15);
  for (const { name, type, args } of lists) {
    const paging =
      name === 'auditLog' ? ['first', 'after'] : ['first', 'after', 'last', 'before', 'offset'];
    expect(args.map((arg: any) => arg.name)).toEqual(expect.arrayContaining(paging));
    expect(fieldsOf(graphql.getNamedType(type)!).map((field) => field.name)).toEqual(
      expect.arrayContaining(['nodes', 'edges', 'pageInfo', 'totalCount']),
    );
  }
});
