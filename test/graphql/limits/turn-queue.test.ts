import { createExecutor, LOCAL_VIEWER, memoryCatalog } from '../../../src/graphql/executor';
import { theSchema } from '../../../src/graphql/schema/the-schema';
import { aliased } from '../ask';
import { bound, wideDefinition } from '../models';

const graph = bound(wideDefinition(100));
const executor = createExecutor({ catalog: memoryCatalog([graph]) });
const inVersion = (fields: string) => `{ project(name: "Wide") { version { ${fields} } } }`;
const FIELDS = aliased(20, 'name');

/** The answer, and how often the event loop came round meanwhile. */
async function ask(fields: string, connection?: any) {
  let [passes, isOver] = [0, false];
  const pass = () => isOver || (passes++, setImmediate(pass));
  setImmediate(pass);
  const session = executor.session({ viewer: LOCAL_VIEWER, connection });
  const { data, errors }: any = await session.query({ query: inVersion(fields) });
  isOver = true;
  return { version: data?.project.version, errors, passes };
}

test('a long list is answered whole and in order over many turns, interpreted or compiled', async () => {
  const query = `measures { nodes { ${FIELDS} references { name } } }`;
  for (let round = 0; round < 3; round++) {
    const { version, passes } = await ask(query);
    expect(
      version.measures.nodes.map(({ a19, references }) => `${a19} ${references[0].name}`),
    ).toEqual(graph.measures.all.map(({ name, references }) => `${name} ${references[0].name}`));
    expect(passes).toBeGreaterThanOrEqual(8);
  }
  const prepared: any = executor.documents.prepare(inVersion(query));
  expect(prepared.operations[0].isCompiled).toBe(true);
});

test('many short lists take turns too', async () => {
  const { version, passes } = await ask(
    aliased(10, `measures(first: 200) { nodes { ${FIELDS} } }`),
  );
  expect(version.a9.nodes[199].a19).toBe('Measure 199');
  expect(passes).toBeGreaterThanOrEqual(4);
});

test('an operation stops at its next turn once the caller has left', async () => {
  const references = jest.spyOn(
    (theSchema().getType('Measure') as any).getFields().referencedBy,
    'resolve',
  );
  const connection = { isClosed: () => true, whenClosed: (listener) => listener() };
  const { errors } = await ask(
    `measures { nodes { ${FIELDS} referencedBy { name } } }`,
    connection,
  );
  await new Promise((resolve) => setTimeout(resolve, 20));
  expect(errors).toMatchObject([{ extensions: { code: 'UNAVAILABLE' } }]);
  expect(references).not.toHaveBeenCalled();
  references.mockRestore();
});
