import { ObjectType } from 'type-graphql';
import type { BuildState } from '../../../run/rollups/build-status';
import { defineEnum } from '../../schema/define-enum';
import { Optional, Required } from '../../schema/fields';
import { DateTime } from '../scalars';

const BuildStateEnum = defineEnum<BuildState>('BuildState', "The state of a rollup's table.", {
  fresh: 'It is read, and its next build is not yet due.',
  due: 'It is read, although its next build is due.',
  unscheduled: 'It is read, and has no schedule.',
  external: 'It is read. Another tool keeps it, so its age is not known.',
  outdated: 'It is not read, since it was built from another definition or lacks a column.',
  missing: 'It is not read, since it has not been built.',
  unbound: 'The operator has bound no URL to the connection.',
  unreachable: 'The warehouse did not answer.',
});

@ObjectType({ description: "What the warehouse's catalogue says of a rollup's table." })
export class BuildStatus {
  @Required(() => BuildStateEnum, 'Whether it is built and fresh.')
  readonly state!: BuildState;

  @Optional(() => DateTime, 'When its last build began.')
  readonly builtAt?: Date;

  @Optional(() => DateTime, 'When the next build is or was due.')
  readonly dueAt?: Date;
}
