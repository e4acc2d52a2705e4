import { useState, type ReactNode } from 'react';
import { useVersionQuery } from '../../api/use-version-query';
import { CompatibleDimensionsDocument } from '../../generated/operations';
import { matching } from '../../ui/controls/picker';
import { useSettled } from '../../ui/controls/use-settled';
import { CheckedPicker } from './checked-picker';
import type { Draft } from './draft';
import { memberOf, type Member, type Members } from './use-members';

interface Props {
  readonly label: string;
  readonly members: Members;
  readonly except?: readonly string[];
  /** The draft that must compile for a member to be offered. */
  readonly draftOf: (member: Member) => Draft;
  readonly onPick: (member: Member) => void;
}

/** Offers the members with the text in their name, and then those that a search finds. */
export function MemberPicker({ members, except = [], draftOf, ...props }: Props): ReactNode {
  const [text, setText] = useState('');
  const near = useSettled(text.trim());
  const { data, error, isFetching } = useVersionQuery(
    CompatibleDimensionsDocument,
    { measures: [...members.measures], near, first: 100 },
    { enabled: near !== '' },
  );
  const found = (data?.compatibleDimensions.nodes ?? []).map(
    (node) => members.named(node.member) ?? memberOf(node, members.measures),
  );
  return (
    <CheckedPicker
      {...props}
      text={text}
      onText={setText}
      candidates={[...new Set([...matching(members.all ?? [], text), ...found])].filter(
        ({ hidden, name }) => !hidden && !except.includes(name),
      )}
      isStale={members.isPending || isFetching || near !== text.trim()}
      error={error}
      draftsOf={(member) => [draftOf(member)]}
    />
  );
}
