import { Args, ArgsType, Int, ObjectType, Resolver } from 'type-graphql';
import type { Sheet } from '../../exports/write-workbook';
import type { Context } from '../context';
import { defineEnum } from '../schema/define-enum';
import { Optional, Required, ResolvesOptional, RootField } from '../schema/fields';
import { DimensionGroup } from '../types/datasets/dimension-group';
import { LanguageEnum, type Language } from '../types/enums';
import { FactTable } from '../types/datasets/fact-table';
import type { Scope } from '../types/model-object';
import { Project } from '../types/catalog/project';
import { Relationship } from '../types/datasets/relationship';
import { DateTime } from '../types/scalars';
import { Version } from '../types/catalog/version';
import { sheetOf, type Columns } from './columns';
import { definitionSheets } from './definition-columns';
import { combinedSheet, dimensionSheet, factSheet, measureSheet } from './element-sheets';
import { linkWorkbook, type WorkbookContent } from './link-workbook';
import {
  factTableDetailSheets,
  factTableSheet,
  groupDetailSheet,
  groupSheet,
  relationshipDetailSheet,
  relationshipSheet,
  type RelationshipEnds,
} from './table-sheets';

@ObjectType({
  description: 'A signed link to an Excel workbook: the one that `format=xlsx` gives in REST v1.',
})
class Workbook {
  @Required(() => String, 'Where to get it. It needs no key.')
  readonly downloadUrl!: string;

  @Required(() => DateTime, 'When the link stops working.')
  readonly expiresAt!: Date;
}

type MakeSheet = (scope: Scope, language: Language, ends: RelationshipEnds) => Promise<Sheet>;

const SHEETS = {
  measures: ({ graph }, language) => measureSheet(graph, language),
  dimensions: ({ graph }, language) => dimensionSheet(graph, language),
  facts: ({ graph }, language) => factSheet(graph, language),
  dimensionGroups: groupSheet,
  factTables: factTableSheet,
  relationships: (scope, _language, ends) => relationshipSheet(scope, ends),
} satisfies Record<string, MakeSheet>;

type VersionWorkbook = keyof typeof SHEETS | 'model' | 'register';

function sheetsOf(kind: VersionWorkbook): MakeSheet[] {
  if (kind === 'model') return Object.values(SHEETS);
  return [
    kind === 'register' ? ({ graph }, language) => combinedSheet(graph, language) : SHEETS[kind],
  ];
}

const WorkbookKindEnum = defineEnum<VersionWorkbook>(
  'WorkbookKind',
  "What a version's workbook holds.",
  {
    model:
      'Six sheets: measures, dimensions, facts, dimension groups, fact tables and relationships. Its data marts, views and parameters follow, where it has any.',
    register: 'The elements on one sheet, with a `type` column.',
    measures: 'The measures.',
    dimensions: 'The dimensions.',
    facts: 'The facts.',
    dimensionGroups: 'The dimension groups.',
    factTables: 'The fact tables.',
    relationships: 'The relationships.',
  },
);

@ArgsType()
class WorkbookArgs {
  @Optional(
    () => LanguageEnum,
    'The language of its labels. Default: that of `Accept-Language`, or else English.',
  )
  readonly language?: Language | null;
}

@ArgsType()
class VersionWorkbookArgs extends WorkbookArgs {
  @Optional(() => WorkbookKindEnum, 'What it holds. Default: `MODEL`.')
  readonly kind?: VersionWorkbook | null;

  @Optional(() => Int, 'Only the relationships from the fact table with this id in REST v1.')
  readonly factTableRestId?: number | null;

  @Optional(() => Int, 'Only the relationships to the group with this id in REST v1.')
  readonly dimensionGroupRestId?: number | null;
}

@ArgsType()
class FactTableWorkbookArgs extends WorkbookArgs {
  @Optional(() => Boolean, 'Whether to list the measures that each measure refers to.')
  readonly includeDependencies?: boolean | null;
}

const IN_CATALOG: Columns<Project | Version> = {
  id: ({ restId }) => restId,
  name: ({ name }) => name,
};

@Resolver(() => Project)
export class ProjectWorkbookResolver {
  @RootField(() => Workbook, 'A workbook that lists the projects.', true)
  projectsWorkbook(
    _root: unknown,
    @Args(() => WorkbookArgs) _args: WorkbookArgs,
    context: Context,
  ): Promise<Workbook> {
    const columns: Columns<Project> = { ...IN_CATALOG, description: (one) => one.description };
    const sheets = async (): Promise<Sheet[]> => [
      await sheetOf('Projects', columns, await context.loaders.projects()),
    ];
    return link({ title: 'projects', sheets }, context);
  }

  @ResolvesOptional(() => Workbook, 'A workbook that lists its versions.')
  versionsWorkbook(
    project: Project,
    @Args(() => WorkbookArgs) _args: WorkbookArgs,
    context: Context,
  ): Promise<Workbook> {
    const columns: Columns<Version> = { ...IN_CATALOG, is_global: (one) => one.isGlobal };
    const sheets = async (): Promise<Sheet[]> => [
      await context.loaders.withVersions(project, (all) => sheetOf('Versions', columns, all)),
    ];
    return link({ title: 'versions', sheets }, context);
  }
}

@Resolver(() => Version)
export class VersionWorkbookResolver {
  @ResolvesOptional(() => Workbook, 'A workbook of its content, with every row.')
  async workbook(
    version: Version,
    @Args(() => VersionWorkbookArgs) args: VersionWorkbookArgs,
    context: Context,
  ): Promise<Workbook> {
    const [kind, language] = [args.kind ?? 'model', args.language ?? context.language];
    const scope = await context.loaders.withScope(version, (loaded) => loaded);
    const sheets = (): Promise<Sheet[]> =>
      Promise.all([
        ...sheetsOf(kind).map((make) => make(scope, language, args)),
        ...(kind === 'model' ? definitionSheets(scope.graph) : []),
      ]);
    const isFiltered = typeof (args.factTableRestId ?? args.dimensionGroupRestId) === 'number';
    const madeOf = isFiltered ? undefined : ([scope.graph, `${kind} ${language}`] as const);
    return link({ title: titleOf(version, kind), sheets, madeOf }, context);
  }
}

const DETAILS = 'A workbook of its details.';

@Resolver(() => FactTable)
export class FactTableWorkbookResolver {
  @ResolvesOptional(() => Workbook, DETAILS)
  workbook(
    table: FactTable,
    @Args(() => FactTableWorkbookArgs) args: FactTableWorkbookArgs,
    context: Context,
  ): Promise<Workbook> {
    const [language, isDeep] = [
      args.language ?? context.language,
      args.includeDependencies ?? false,
    ];
    const sheets = (): Promise<Sheet[]> => factTableDetailSheets(table, language, isDeep);
    return link({ title: titleOf(table.version, table.kind, table.restId), sheets }, context);
  }
}

export const JOIN_WORKBOOK_RESOLVERS = [DimensionGroup, Relationship].map((type) => {
  @Resolver(() => type)
  class JoinWorkbookResolver {
    @ResolvesOptional(() => Workbook, DETAILS)
    workbook(
      part: InstanceType<typeof type>,
      @Args(() => WorkbookArgs) _args: WorkbookArgs,
      context: Context,
    ): Promise<Workbook> {
      const sheets = async (): Promise<Sheet[]> => [
        await (part instanceof Relationship
          ? relationshipDetailSheet(part)
          : groupDetailSheet(part)),
      ];
      return link({ title: titleOf(part.version, part.kind, part.restId), sheets }, context);
    }
  }
  return JoinWorkbookResolver;
});

function titleOf({ project, name }: Version, kind: string, id?: number): string {
  const words = kind.replace(/[A-Z]/g, (letter) => ` ${letter.toLowerCase()}`);
  return [project.name, name, words, id].join(' ');
}

async function link(content: WorkbookContent, context: Context): Promise<Workbook> {
  const { url, expiresAt } = await linkWorkbook(content, context);
  return { downloadUrl: url, expiresAt };
}
