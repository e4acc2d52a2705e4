import { closeSync, openSync, readSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import type { SourceLocation } from '../../model/diagnostic';
import type { SourceDocument } from '../documents/source-document';
import { isProjectFile } from './dbt-models';
import { isProfilesFile } from './dbt-relations';

/** The warehouse of a dbt project, as its compiled manifest or else its profile names it. */
export function dbtAdapter(
  documents: readonly SourceDocument[],
): { type: string; location: SourceLocation } | undefined {
  for (const { file } of documents) {
    const folder = { 'semantic_manifest.json': '.', 'dbt_project.yml': 'target' }[basename(file)];
    const manifest = folder && join(dirname(file), folder, 'manifest.json');
    const type = manifest && /"adapter_type"\s*:\s*"(\w+)"/.exec(headOf(manifest))?.[1];
    if (type) return { type, location: { file: manifest } };
  }
  const profile = documents.find(isProjectFile)?.text(['profile']) ?? '';
  const profiles = documents.find(isProfilesFile);
  if (profiles === undefined) return undefined;
  const pathOf = (target: string): string[] => [profile, 'outputs', target, 'type'];
  const outputs = profiles.node([profile, 'outputs']);
  const targets = outputs?.kind === 'map' ? [...outputs.entries.keys()] : [];
  // The target may come from the environment, which is no matter where all have one type.
  const isOneType = new Set(targets.map((target) => profiles.text(pathOf(target)))).size === 1;
  const path = pathOf((isOneType ? targets[0] : profiles.text([profile, 'target'])) ?? 'default');
  const type = profiles.text(path);
  return type === undefined ? undefined : { type, location: profiles.locate(path) };
}

/** A manifest can be very large, and its metadata comes first. */
function headOf(file: string): string {
  const head = Buffer.alloc(16_384);
  try {
    const descriptor = openSync(file, 'r');
    try {
      return head.toString('utf8', 0, readSync(descriptor, head));
    } finally {
      closeSync(descriptor);
    }
  } catch {
    return '';
  }
}
