import type { SqlModel, VersionGraph } from '../../../model/graph';
import { tracerOf } from '../../../model/sql-models/tracer';
import { EVERY_COLUMN, readsOf, type Value } from '../../../sqltext/query/value';
import { columnsOf } from '../columns';
import { REASON_OF_USE, type Column, type EdgeReason } from '../lineage-node';
import type { Read, Reading, ReadingBuilder } from '../reading';
import { each } from '../../../slices/loops';
import type { Steps } from '../../../slices/steps';

/**
 * Says what SQL models and computed columns read. It must come before any other reading of them.
 *
 * A column reads what it is made of, and its model's rows. The rows read the columns that join and
 * filter them, and the rows of the models below. So a column that is only passed on affects its own
 * readers, and one that filters affects all that read the model.
 */
export function* readSqlModels(graph: VersionGraph, builder: ReadingBuilder): Steps<void> {
  const columns = yield* columnsOf.steps(graph);
  const { models } = columns;
  const whole = (column: Column): Reading => builder.reading(column, 'whole');
  const rowsOf = (model: SqlModel): Reading => builder.reading(model, 'rows');
  const readAll = (read: Read, own: SqlModel, all: Column[], reason: EdgeReason): void => {
    // An incremental model reads its own table.
    for (const column of all) if (column.sqlModel !== own) read(whole(column), reason);
  };
  const readValue = (read: Read, own: SqlModel, value: Value | undefined): void => {
    for (const one of value ? readsOf(value) : [])
      readAll(read, own, models.columnsRead(one), REASON_OF_USE[one.use]);
  };

  yield* each(graph.sqlModels.all, (model) => {
    const { rows, named, inputs, unfollowed } = tracerOf(graph).traceOf(model.definition);
    builder.reading(model, 'rows', (read) => {
      readValue(read, model, rows?.choice);
      for (const input of inputs) {
        if (input.model) read(rowsOf(models.nodeOf(input.model)), 'table');
        else if (!rows)
          readAll(
            read,
            model,
            models.columnsRead({ table: input, column: EVERY_COLUMN }),
            'possible',
          );
      }
      for (const other of unfollowed.map((one) => models.nodeOf(one))) {
        read(rowsOf(other), 'table');
        readAll(read, model, models.of(other), 'possible');
      }
    });
    builder.reading(model, 'whole', (read) => {
      for (const column of models.of(model)) read(whole(column), 'column');
      const used = new Set([
        ...(rows?.choice.reads.keys() ?? []),
        ...(rows?.whole.reads.keys() ?? []),
      ]);
      for (const one of named)
        if (!used.has(one)) readAll(read, model, models.columnsRead(one), 'named');
    });
  });

  yield* each(columns.all, (column) => {
    const { sqlModel } = column;
    const inputs = columns.inputsOf(column);
    if (!sqlModel && inputs.length === 0) return;
    builder.reading(column, 'whole', (read) => {
      for (const input of inputs) read(whole(input.column), input.reason);
      if (!sqlModel) return;
      readValue(read, sqlModel, models.valueOf(sqlModel, column.column));
      read(rowsOf(sqlModel), 'table');
    });
  });
}
