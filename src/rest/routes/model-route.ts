import { z } from 'zod';
import { RevisionDocument } from '../generated/operations';
import { allRows } from '../paging';
import { dfFormat, language } from '../parameters';
import { defineRoute } from '../route';
import { factTableRows } from '../rows/fact-table-rows';
import { groupRows } from '../rows/group-rows';
import { dimensionRows, factRows, measureRows } from '../rows/element-rows';
import { relationshipRows } from '../rows/relationship-rows';
import { brief, described } from '../rows/spelling';
import { DimensionRow, FactRow, MeasureRow } from '../schemas/element-schemas';
import { stringId, text } from '../schemas/shared-schemas';
import { DimensionGroupRow, FactTableRow, RelationshipRow } from '../schemas/table-schemas';
import { DF_VERSION } from './df-version';
import { versionWorkbook } from './version-workbook';

/** Their answer has about 5 MB, and takes several times that while it is made. */
const MANY_ELEMENTS = 10_000;

export const MODEL_ROUTE = defineRoute({
  name: 'exportModel',
  path: `${DF_VERSION}/rmd`,
  summary: "All of a version's elements, tables and relationships",
  query: { language, format: dfFormat },
  response: z.object({
    project: z.object({ id: stringId, name: z.string(), description: text }),
    version: z.object({ id: stringId, name: z.string(), is_global: z.boolean() }),
    measures: z.array(MeasureRow),
    dimensions: z.array(DimensionRow),
    facts: z.array(FactRow),
    dimension_groups: z.array(DimensionGroupRow),
    fact_tables: z.array(FactTableRow),
    relationships: z.array(RelationshipRow),
  }),
  isStamped: true,
  async isLarge(call) {
    let elements = 0;
    for (const list of [measureRows, dimensionRows, factRows])
      elements += (await list(call, { first: 0, offset: 0 })).total;
    return elements > MANY_ELEMENTS;
  },
  async answer(call) {
    const { project } = await call.session.run(RevisionDocument, call.ids);
    if (!project?.version) return undefined;
    return {
      project: described(project),
      version: { ...brief(project.version), is_global: project.version.isGlobal },
      measures: await allRows(measureRows, call),
      dimensions: await allRows(dimensionRows, call),
      facts: await allRows(factRows, call),
      dimension_groups: await allRows(groupRows, call),
      fact_tables: await allRows(factTableRows, call),
      relationships: await allRows(relationshipRows, { ...call, values: {} }),
    };
  },
  workbook: versionWorkbook('MODEL'),
});
