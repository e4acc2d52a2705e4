import { z } from 'zod';
import type { Actor } from '../../model/policies/actor';
import { CommandError } from '../output/print';
import { readQueryFile } from '../read-query-file';

const EXPECTED = 'one actor, such as {"groups": ["managers"], "attributes": {"tenant": "oak"}}';

const actor = z.strictObject({
  groups: z.array(z.string()).default([]),
  attributes: z.record(z.string(), z.json()).default({}),
});

export async function readActorFile(
  path: string | undefined,
  encoding?: string,
): Promise<Actor | undefined> {
  if (path === undefined) return undefined;
  const { data, error } = actor.safeParse(await readQueryFile(path, encoding, EXPECTED));
  if (data) return data;
  const [issue] = error.issues;
  const place = issue?.path.length ? `"${z.core.toDotPath(issue.path)}": ` : '';
  throw new CommandError(`${path} does not hold ${EXPECTED}. ${place}${issue?.message ?? ''}.`);
}
