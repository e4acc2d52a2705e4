import type { DatasetKind } from '../../model/vocabulary';
import { resolveNames } from '../../sqltext/resolve-names';
import { columnOf, datasetSql } from '../builder/dataset-sql';
import type { ModelBuilder } from '../builder/model-builder';
import type { Dataset, Element } from '../builder/references';
import { unsupported } from '../builder/unsupported';
import type { Entry } from '../documents/entry';
import { ByName, withoutRepeats } from '../peers/by-name';
import { catalogued } from '../peers/catalogued';
import { standardGrain } from '../peers/duration';
import { tableSource } from '../peers/table-source';
import { readMaterialization } from './read-materialization';

/** Odibi has no joins. A source with metrics is a fact table, and one with dimensions alone a group. */
export function readOdibi(layers: readonly Entry[], builder: ModelBuilder): void {
  const all = (key: string, what: string): Entry[] =>
    withoutRepeats(
      layers.flatMap((layer) => layer.named(key)),
      what,
    );
  const sources = new Sources(builder);
  const metrics = new ByName<Element>('metric');
  const dimensions = new ByName<Element>('dimension');

  for (const entry of all('metrics', 'metric'))
    metrics.set(entry.name, readMetric(entry, metrics, sources, builder));
  for (const entry of all('dimensions', 'dimension')) {
    const dataset = sources.of(entry, 'dimensionGroup');
    const options = { entry, dataset, trueDivision: 'everywhere' } as const;
    const element = builder.addElement('dimension', catalogued(entry), options, (dimension) => {
      if (dataset === undefined) unsupported('It names no source.');
      const [expr, grain] = [entry.text('expr'), entry.text('grain')];
      if (grain !== undefined)
        Object.assign(dimension, { dataType: 'datetime', granularity: standardGrain(grain) });
      const column = entry.text('column') ?? entry.name;
      const { dialect } = builder;
      builder.bind(
        dimension,
        expr === undefined
          ? columnOf(column, dataset, dialect)
          : datasetSql(expr, dataset, dialect),
        { dataset },
      );
      if (grain !== undefined) dataset.primaryDate ??= dimension.name;
    });
    dimensions.set(entry.name, element);
  }
  builder.settle();
  for (const entry of withoutRepeats(
    [...all('materializations', 'materialization'), ...all('views', 'view')],
    'materialization',
  ))
    readMaterialization(entry, metrics, dimensions, builder);
}

function readMetric(
  entry: Entry,
  metrics: ByName<Element>,
  sources: Sources,
  builder: ModelBuilder,
): Element {
  const type = entry.word('type') ?? 'simple';
  const dataset = sources.of(entry);
  if (type === 'simple') entry.required('source');
  // Odibi runs on Spark, pandas or Polars, none of which truncates.
  return builder.addElement(
    'measure',
    catalogued(entry),
    { entry, dataset, trueDivision: 'everywhere' },
    (member) => {
      if (type !== 'simple' && type !== 'derived')
        unsupported(`The metric type "${type}" is not known.`);
      const expr = entry.text('formula') ?? entry.required('expr') ?? 'NULL';
      const { dialect, elements } = builder;
      if (type === 'derived')
        builder.bind(
          member,
          resolveNames([expr], dialect, (name) => [{ element: metrics.need(name) }]),
        );
      else if (dataset) builder.bind(member, datasetSql(expr, dataset, dialect), { dataset });
      const filters = entry.texts('filters');
      builder.later(member, () => {
        const [home, other] = new Set(
          elements.below([member]).flatMap((below) => elements.about(below).dataset ?? []),
        );
        for (const filter of filters)
          builder.filter(
            member,
            home && !other
              ? datasetSql(filter, home, dialect)
              : unsupported('Its filters do not say which source they apply to.'),
          );
      });
    },
  );
}

/** `$pipeline.node` is the table `node`, and `connection.path` the path's last part in the schema `connection`. */
class Sources {
  readonly #byTable = new Map<string, Dataset>();

  constructor(private readonly builder: ModelBuilder) {}

  of(entry: Entry, kind: DatasetKind = 'factTable'): Dataset | undefined {
    const written = entry.text('source');
    if (written === undefined) return undefined;
    const path = written.replace(/^\$[^.]*\./, '');
    const known = this.#byTable.get(path.toLowerCase());
    if (known) return known;

    const table = path.replace(/[^.]*\//, '');
    const short = table.split('.').findLast((part) => part !== '') ?? written;
    const isTaken = [...this.#byTable.values()].some(
      ({ name }) => name.toLowerCase() === short.toLowerCase(),
    );
    const definition = {
      name: isTaken ? written : short,
      origin: entry.origin,
      attributes: written === short ? undefined : { source: written },
    };
    const dataset = this.builder.addDataset(definition, { kinds: [kind] });
    this.builder.datasets.locate(dataset, () => {
      const source = tableSource(table, this.builder.dialect);
      const isSameTable = (other: Dataset): boolean =>
        other.table === source.table && other.schema === source.schema;
      if (table !== path && [...this.#byTable.values()].some(isSameTable))
        unsupported(`The path "${written}" ends in the same name as another source.`);
      return source;
    });
    this.#byTable.set(path.toLowerCase(), dataset);
    return dataset;
  }
}
