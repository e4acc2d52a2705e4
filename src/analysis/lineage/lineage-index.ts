import { elementsOffered } from '../../model/parameters/name-parameters';
import type { LineageNode } from './lineage-node';
import { mappedColumns } from './mapped-columns';
import { MeasureReadings } from './measure-readings';
import { perGraphInSteps } from '../../model/per-graph';
import { readMart } from './read-mart';
import { readPolicy } from './read-policy';
import { readView } from './read-view';
import { ReadingBuilder, type Vertex } from './reading';
import { readSqlModels } from './sql-models/read-sql-models';
import { each } from '../../slices/loops';
import type { Steps } from '../../slices/steps';

/** Every reading of every node, linked both ways. A node that takes no part in any may be absent. */
export const lineageIndex = perGraphInSteps(function* (graph): Steps<
  ReadonlyMap<LineageNode, Vertex>
> {
  const builder = new ReadingBuilder();
  yield* readSqlModels(graph, builder);
  const measures = new MeasureReadings(graph, builder);
  const { fields } = measures;
  const readers = { graph, fields, measures };

  yield* each(graph.relationships, (relationship) => fields.relationship(relationship));
  yield* each([...graph.facts.all, ...graph.dimensions.all], ({ bindings }) => {
    for (const binding of bindings) fields.binding(binding, {});
  });
  yield* each(graph.measures.all, (measure) => measures.whole(measure));
  for (const filter of graph.verificationFilters) {
    const { expression, factTable: table, references } = filter;
    const [owner] = references;
    builder.reading(filter, 'whole', (read) => {
      if (expression && owner) fields.readFormula(read, expression, { table, owner }, 'filter');
      read(fields.rows(table), 'table');
    });
  }
  for (const mart of graph.dataMarts.all) {
    const reading = builder.reading(mart, 'whole', (read) => readMart(read, mart, readers));
    if (mart.view) builder.reading(mart.view, 'whole', (read) => read(reading, 'view'));
  }
  for (const view of graph.views.all)
    builder.reading(view, 'whole', (read) => readView(read, view, readers));
  for (const parameter of graph.parameters.all) {
    builder.reading(parameter, 'whole', (read) => {
      for (const element of elementsOffered(graph, parameter))
        read(fields.mention(element), 'member');
    });
  }
  for (const policy of graph.policies.all)
    builder.reading(policy, 'whole', (read) => readPolicy(read, policy, readers));
  // Nothing reads a table whole, so its columns show in its own lineage and in no one else's.
  for (const table of graph.datasets) {
    builder.reading(table, 'whole', (read) =>
      fields.readColumns(read, table, mappedColumns(table), 'column'),
    );
  }
  return yield* builder.finish();
});
