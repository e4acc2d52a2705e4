import { basename, extname } from 'node:path';
import type { Attributes } from '../../../model/definition';
import type { Origin } from '../../../model/diagnostic';
import type { SqlModelType } from '../../../model/schema/sql-model';
import type { SourceDocument } from '../../documents/source-document';
import type { Source } from '../../jinja/template';
import type { ProjectFiles } from '../../parse-path';
import { blocksOf } from './macros';
import {
  documentsOf,
  recordOf,
  recordsOf,
  textOf,
  textsOf,
  type Package,
  type PackageFile,
} from './packages';
import { readSeed, type Seed } from './read-seed';

/** A model, source, seed or snapshot as its files state it, before anything is rendered. */
export interface Resource {
  readonly type: SqlModelType;
  /** `orders`, `orders_v2`, or `raw.orders` for a source. */
  readonly name: string;
  /** What `ref` finds it by: `orders`, `orders@2`. */
  readonly refs: readonly string[];
  /** Its id in dbt's manifest. */
  readonly id: string;
  readonly owner: Package;
  readonly origin: Origin;
  /** Its entry in a YAML file. */
  readonly entry: Attributes;
  /** The folders that its settings in the project file go by. */
  readonly folders: readonly string[];
  readonly template?: Source;
  /** Why its template cannot be rendered, or its headings read. */
  readonly problem?: string;
  /** The headings and the digest of a seed. */
  readonly seed?: Seed;
}

export interface PackageContents {
  readonly resources: Resource[];
  /** The `docs` blocks, by name. */
  readonly docs: Map<string, string>;
}

export async function readResources(
  owner: Package,
  found: ProjectFiles,
  parsed: ReadonlyMap<string, readonly SourceDocument[]>,
  onProgress?: (work: string, done: number, total: number) => void,
): Promise<PackageContents> {
  const { models, seeds, snapshots } = owner.files;
  const documents: SourceDocument[] = [];
  const docs = new Map<string, string>();
  for (const { path } of [...models, ...seeds, ...snapshots]) {
    if (/\.ya?ml$/.test(path))
      documents.push(...(parsed.get(path) ?? (await documentsOf(path, found))));
    const text = path.endsWith('.md') ? await textOf(path, found) : '';
    if (typeof text !== 'string') continue;
    for (const { name, body } of blocksOf({ file: path, text }, 'docs'))
      docs.set(name, body.text.trim());
  }
  const listed = (key: string): Listed[] =>
    documents.flatMap((document) =>
      recordsOf(recordOf(document.value)[key]).map((entry, at) => ({
        entry,
        document,
        at: [key, at],
      })),
    );
  const entries = new Map(
    ['models', 'seeds', 'snapshots'].flatMap(listed).flatMap(({ entry }) => filesOfEntry(entry)),
  );
  const resource = (type: SqlModelType, name: string, { path, folders }: PackageFile): Resource => {
    const { entry = {}, refs = [name], id = name } = entries.get(name) ?? {};
    return {
      type,
      name,
      refs,
      id: `${type}.${owner.name}.${id}`,
      owner,
      origin: { file: path },
      entry,
      folders,
    };
  };

  const resources = listed('sources').flatMap((source) => sourcesOf(source, owner));
  for (const file of seeds.filter(({ path }) => path.endsWith('.csv')))
    resources.push({
      ...resource('seed', basename(file.path, '.csv'), file),
      ...(await readSeed(file.path)),
    });
  const queries = [...models, ...snapshots].filter(({ path }) => /\.(sql|py)$/.test(path));
  for (const [at, file] of queries.entries()) {
    onProgress?.('Reading SQL models', at, queries.length);
    const { path } = file;
    const text = await textOf(path, found);
    const own = resource('model', basename(path, extname(path)), file);
    if (typeof text !== 'string') {
      resources.push({ ...own, problem: `Its file cannot be read. ${text.message}` });
      continue;
    }
    const template = { file: path, text };
    const blocks = blocksOf(template, 'snapshot');
    for (const { name, body } of blocks)
      resources.push({ ...resource('snapshot', name, file), template: body });
    if (blocks.length === 0)
      resources.push({
        ...own,
        template,
        problem: path.endsWith('.py') ? 'It is written in Python.' : undefined,
      });
  }
  for (const { entry, document } of listed('snapshots')) {
    const [[name], [relation]] = [textsOf(entry.name), textsOf(entry.relation)];
    if (name === undefined || relation === undefined) continue;
    const { file } = document;
    resources.push({
      ...resource('snapshot', name, { path: file, folders: [] }),
      template: { file, text: `select * from {{ ${relation} }}` },
    });
  }
  return { resources, docs };
}

interface Listed {
  readonly entry: Attributes;
  readonly document: SourceDocument;
  readonly at: readonly (string | number)[];
}

/** The names of the files that an entry describes: its own, or one for each of its versions. */
function filesOfEntry(
  entry: Attributes,
): [string, { entry: Attributes; refs: string[]; id: string }][] {
  const [name] = textsOf(entry.name);
  if (name === undefined) return [];
  const versions = recordsOf(entry.versions);
  if (versions.length === 0) return [[name, { entry, refs: [name], id: name }]];
  const numbers = versions
    .flatMap(({ v }) => textsOf(v))
    .sort((a, b) => a.localeCompare(b, 'en', { numeric: true }));
  const latest = textsOf(entry.latest_version)[0] ?? numbers.at(-1);
  return versions.flatMap((version) => {
    const [v = ''] = textsOf(version.v);
    const config = {
      alias: `${name}_v${v}`,
      ...recordOf(entry.config),
      ...recordOf(version.config),
    };
    const columns = [...recordsOf(entry.columns), ...recordsOf(version.columns)];
    const described = {
      entry: { ...entry, ...version, config, columns },
      refs: [`${name}@${v}`, ...(v === latest ? [name] : [])],
      id: `${name}.v${v}`,
    };
    const files = [
      ...textsOf(version.defined_in),
      `${name}_v${v}`,
      ...(v === latest ? [name] : []),
    ];
    return files.map((file): [string, typeof described] => [file, described]);
  });
}

function sourcesOf({ entry: source, document, at }: Listed, owner: Package): Resource[] {
  return recordsOf(source.tables).flatMap((table, index): Resource[] => {
    const [group, own] = [source.name, table.name].map((name) => textsOf(name).map(withoutTags)[0]);
    if (group === undefined || own === undefined) return [];
    const name = `${group}.${own}`;
    const config = {
      database: source.database ?? source.project ?? null,
      schema: source.schema ?? source.dataset ?? group,
      alias: table.identifier ?? own,
    };
    const origin = document.locate([...at, 'tables', index]);
    const id = `source.${owner.name}.${name}`;
    return [
      {
        type: 'source',
        name,
        refs: [],
        id,
        owner,
        origin,
        entry: { ...table, config },
        folders: [],
      },
    ];
  });
}

/** Stands in the name of a source for a variable of the environment. */
export const FROM_ENVIRONMENT = 'env';

/** `env_orders` for `{{ env_var('SHOP') ~ '_orders' }}`, which is what `source` makes of the same expression. */
function withoutTags(name: string): string {
  return name.replace(/\{\{([^{}]*)\}\}/g, (_, code: string) =>
    Array.from(
      code.matchAll(/var\([^(),]*(?:,\s*['"]([^'"]*)['"]\s*)?\)|['"]([^'"]*)['"]/g),
      ([, fallback, text]) => fallback ?? text ?? FROM_ENVIRONMENT,
    ).join(''),
  );
}
