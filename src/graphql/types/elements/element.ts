import { Int, InterfaceType, ObjectType } from 'type-graphql';
import type { DataType, Grain } from '../../../formula/data-type';
import type { DeclaredProperties } from '../../../model/definition';
import type * as model from '../../../model/graph';
import { ELEMENT } from '../../../model/schema/element';
import type { ElementStatus } from '../../../model/vocabulary';
import { Optional, Required } from '../../schema/fields';
import { Stated } from '../../schema/stated-fields';
import { DisplayFormat } from './display-format';
import { DataTypeEnum, ElementStatusEnum, GrainEnum } from '../enums';
import { ModelObject } from '../model-object';
import { Node } from '../node';
import { Source } from './source';

@InterfaceType({
  description: 'A measure, dimension or fact. The three share one namespace in a version.',
  implements: [ModelObject, Node],
})
@Stated(
  ELEMENT,
  'title',
  'synonyms',
  'tags',
  'hidden',
  'attributes',
  'group',
  'block',
  'formerNames',
  'invalidReason',
)
export abstract class Element<
  Part extends model.Element = model.Element,
> extends ModelObject<Part> {
  @Required(() => Int, 'Its id in REST v1: unique in its version and kind.')
  get restId(): number {
    return this.node.id;
  }

  @Required(() => Int, 'Its place among its kind, from 1.')
  get rowNumber(): number {
    return this.node.rowNumber;
  }

  @Required(() => ElementStatusEnum, 'Where it is in its life.')
  get status(): ElementStatus {
    return this.node.definition.status ?? 'active';
  }

  @Optional(() => DataTypeEnum, 'Stated or inferred. Null when it is not known.')
  get dataType(): DataType | undefined {
    return this.node.dataType === 'unknown' ? undefined : this.node.dataType;
  }

  @Optional(() => String, 'Its first formula, as written. `bindings` has the one of each table.')
  get formula(): string | undefined {
    return this.node.formula;
  }

  @Optional(() => DisplayFormat, 'How to show its values.')
  get format(): DisplayFormat | undefined {
    return this.node.definition.format;
  }

  @Optional(() => GrainEnum, 'The grain used when a query names none.')
  get granularity(): Grain | undefined {
    return this.node.definition.granularity;
  }

  @Optional(() => Source, 'The one column that it reads; failing that, its table.')
  get source(): Source | undefined {
    return this.node.source;
  }

  @Optional(() => String, "The warehouse's type of its column, from the cached schema.")
  get sourceDataType(): string | undefined {
    return this.node.sourceDataType;
  }

  @Optional(() => Declared, 'What an imported spreadsheet or a v1 server stated about it.')
  get declared(): DeclaredProperties | undefined {
    return this.node.definition.declared;
  }

  @Optional(
    () => String,
    'Why it has no SQL: it is marked invalid, or rests on an element that is.',
  )
  get problem(): string | undefined {
    return this.node.problem;
  }
}

@ObjectType({
  description:
    'What was stated about an element where the model alone would not yield it. It is served in place of the derived value and never reaches SQL.',
})
class Declared implements DeclaredProperties {
  @Optional(() => String, 'Its type, as a word of REST v1.')
  readonly type?: DeclaredProperties['type'];

  @Optional(() => String, 'The kind of system that it comes from.')
  readonly sourceType?: string;

  @Optional(() => Source, 'Where it comes from.')
  readonly source?: Source;

  @Optional(() => String, 'Where it comes from, in free text.')
  readonly sourceText?: string;

  @Optional(() => String, 'Its type in that system.')
  readonly sourceDataType?: string;
}
