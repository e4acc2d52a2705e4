import { gzipSync } from 'node:zlib';
import type { DiffReport } from '../../analysis/diff/diff-report';
import { diffAsText } from '../../analysis/diff/print-diff';
import { writeModel } from '../../formats/native/write-model';
import { isWorkbookFile } from '../../formats/workbook/is-workbook-file';
import type { Diagnostic } from '../../model/diagnostic';
import type { SaveResult } from '../../store/versions/save-version';
import { ServerError, serverAt } from '../remote-server';
import { loadCheckedModel, type LoadOptions } from '../load-model';
import { CommandError, printDiagnostics, printNote, type OutputOptions } from '../output/print';
import { reportImport } from '../output/report-import';

export interface PublishOptions extends LoadOptions, OutputOptions {
  readonly to: string;
  readonly dryRun?: boolean;
  readonly failOn?: 'breaking';
}

/** Templates and scripts run here. The server gets only the definition that they gave. */
export async function publishModel(path: string, options: PublishOptions): Promise<void> {
  const post = serverAt(options.to);
  if (isWorkbookFile(path))
    throw new Error(
      'A workbook or CSV file updates part of a version, and publish replaces all of one. Use "measuregraph import".',
    );
  const model = await loadCheckedModel(path, options);
  const query = new URLSearchParams({
    ...(options.dryRun && { dry_run: 'true' }),
    ...(options.failOn && { fail_on: options.failOn }),
  });
  const saved = await post(
    `/publish?${query.toString()}`,
    gzipSync(writeModel(model.definition, 'json')),
    { headers: { 'Content-Encoding': 'gzip' } },
  ).catch((error: unknown) => {
    if (!(error instanceof ServerError)) throw error;
    const details = error.details as { diff?: DiffReport; diagnostics?: Diagnostic[] };
    if (details.diff) printNote(diffAsText(details.diff).trimEnd());
    printDiagnostics(details.diagnostics ?? []);
    throw new CommandError(error.message, details);
  });
  if (!('outcome' in saved))
    throw new Error(`${options.to} did not answer as a measuregraph server does.`);
  reportImport(model, saved as SaveResult, options);
}
