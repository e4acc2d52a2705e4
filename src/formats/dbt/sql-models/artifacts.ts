import { readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import type { Attributes } from '../../../model/definition';
import type { Diagnostic } from '../../../model/diagnostic';
import { decodeText } from '../../files/decode-text';
import { recordOf, statOf, textsOf, type Project } from './packages';

/** What dbt has written of a project. It may be older than the files. */
export interface Artifacts {
  /** By dbt's ids: `model.shop.orders`, `source.shop.raw.orders`. */
  readonly nodes: ReadonlyMap<string, Attributes>;
  readonly macros: readonly { package: string; text: string }[];
  /** The columns that the warehouse had, in order. */
  columnsOf(id: string): { name: string; type?: string }[] | undefined;
}

export function readArtifacts(
  { root }: Project,
  maxBytes: number,
  diagnostics: Diagnostic[],
): Artifacts {
  const [manifest = {}, catalog = {}] = ['manifest.json', 'catalog.json'].map((name) => {
    const file = join(dirname(root.document.file), 'target', name);
    const stats = statOf(file);
    if (!stats?.isFile()) return {};
    const skip = (reason: string, suggestion: string): Attributes => {
      diagnostics.push({
        severity: 'warning',
        message: `It is not used, since ${reason}.`,
        suggestion,
        location: { file },
      });
      return {};
    };
    if (stats.size > maxBytes)
      return skip('it is larger than a model may be', 'Raise MEASUREGRAPH_MAX_MODEL_SIZE.');
    try {
      return recordOf(JSON.parse(decodeText(readFileSync(file), file)));
    } catch {
      return skip('it is not valid JSON', 'Have dbt write it again.');
    }
  });
  const byId = ({ nodes, sources }: Attributes): Map<string, Attributes> =>
    new Map(
      Object.entries({ ...recordOf(nodes), ...recordOf(sources) }).map(([id, node]) => [
        id,
        recordOf(node),
      ]),
    );
  const tables = byId(catalog);
  return {
    nodes: byId(manifest),
    macros: Object.values(recordOf(manifest.macros))
      .map(recordOf)
      .map((macro) => ({
        package: textsOf(macro.package_name).join(),
        text: textsOf(macro.macro_sql).join(),
      })),
    columnsOf(id) {
      const columns = Object.entries(recordOf(tables.get(id)?.columns))
        .map(([name, column]) => ({
          name,
          type: textsOf(recordOf(column).type)[0],
          at: Number(recordOf(column).index),
        }))
        .sort((a, b) => a.at - b.at);
      // Snowflake's catalogue has in capitals what the project's files have in lower case.
      const spelled = (name: string): string =>
        name === name.toUpperCase() ? name.toLowerCase() : name;
      return columns.length === 0
        ? undefined
        : columns.map(({ name, type }) => ({ name: spelled(name), type }));
    },
  };
}
