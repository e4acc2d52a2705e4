import { Args, ArgsType, Float, ObjectType, Resolver } from 'type-graphql';
import type { NodeKind } from '../../../analysis/lineage/lineage-node';
import { search, type SearchHit } from '../../../analysis/search/search';
import { searchIndex } from '../../../analysis/search/search-index';
import type { SearchField } from '../../../analysis/search/searchable-texts';
import type { Context } from '../../context';
import { COSTS } from '../../limits/meter';
import { defineConnection } from '../../lists/define-connection';
import { Page, PageArgs, positionIn, rangeOf } from '../../lists/page';
import { defineEnum } from '../../schema/define-enum';
import { Optional, Required, Resolves } from '../../schema/fields';
import { KindEnum } from '../../types/enums';
import { ModelObject, type Scope } from '../../types/model-object';
import { Version } from '../../types/catalog/version';
import { viewOf } from '../../types/view-of';
import type { Later, Steps } from '../../../slices/steps';

const SearchFieldEnum = defineEnum<SearchField>('SearchField', 'Where a search found its words.', {
  name: 'In the name.',
  title: 'In the title.',
  synonym: 'In a synonym.',
  column: 'In the name of a column or table that it maps.',
  tag: 'In a tag or a heading that it is filed under.',
  description: 'In the description.',
});

@ObjectType()
class Match {
  @Required(() => Float, 'Higher is better. It is comparable within one search only.')
  readonly score!: number;

  @Required(() => SearchFieldEnum, 'The weightiest place where a word was found.')
  readonly matchedOn!: SearchField;
}

const SearchConnection = defineConnection('Search', () => ModelObject, {
  description: 'A page of what a search found, best first.',
  edge: Match,
});

@ArgsType()
class SearchArgs extends PageArgs {
  @Required(() => String, 'A name, a few words or a whole question, in English or Russian.')
  readonly text!: string;

  @Optional(() => [KindEnum], 'Only these kinds.')
  readonly kinds?: NodeKind[] | null;
}

@Resolver(() => Version)
export class SearchResolver {
  @Resolves(
    () => SearchConnection,
    'Searches names, titles, synonyms, descriptions and columns, forgiving typos and word forms.',
  )
  search(
    version: Version,
    @Args(() => SearchArgs) args: SearchArgs,
    { loaders, meter }: Context,
  ): Later<object> {
    return loaders.withScope(version, (scope) =>
      meter.workInSlices(COSTS.search, searchPage(scope, args)),
    );
  }
}

/** A search ranks only as far as its page, so the range is settled before the total is known. */
function* searchPage(scope: Scope, args: SearchArgs): Steps<HitPage> {
  const { graph } = scope;
  const { nodes } = yield* searchIndex.steps(graph);
  const kinds = args.kinds ? [...new Set(args.kinds)] : undefined;
  const needsTotal = typeof args.last === 'number';
  const most = needsTotal
    ? (yield* search.steps(graph, args.text, { kinds, limit: 0 })).totalCount
    : nodes.length;
  const { start, end } = rangeOf(args, most, positionIn);
  const { hits, totalCount } = yield* search.steps(graph, args.text, {
    kinds,
    offset: start,
    limit: end - start,
  });
  return new HitPage(hits, { start, totalCount }, ({ node }) => viewOf(node, scope));
}

class HitPage extends Page<SearchHit> {
  protected override edgeOf({ score, matchedOn }: SearchHit): Match {
    return { score, matchedOn };
  }
}
