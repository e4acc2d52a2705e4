import { useState, type ReactNode } from 'react';
import { useVersionQuery } from '../../api/use-version-query';
import { DimensionsNearDocument } from '../../generated/operations';
import { matching, Picker } from '../../ui/controls/picker';
import { useSettled } from '../../ui/controls/use-settled';
import type { Member, Members } from './use-members';

interface Props {
  readonly label: string;
  readonly members: Members;
  readonly except?: readonly string[];
  readonly disabled?: boolean;
  readonly onPick: (member: Member) => void;
}

/** Offers the members with the text in their name, and then those that a search finds. */
export function MemberPicker({ members, except = [], ...props }: Props): ReactNode {
  const [text, setText] = useState('');
  const near = useSettled(text.trim());
  const { data, isFetching } = useVersionQuery(
    DimensionsNearDocument,
    { measures: [...members.measures], near },
    { enabled: near !== '' },
  );
  const named = matching(members.all ?? [], text);
  const found = data?.compatibleDimensions.nodes.flatMap(
    ({ member }) => members.named(member) ?? [],
  );
  const isSearching = isFetching || near !== text.trim();
  return (
    <Picker
      {...props}
      text={text}
      onText={setText}
      choices={[...new Set([...named, ...(isSearching ? [] : (found ?? []))])].filter(
        ({ hidden, name }) => !hidden && !except.includes(name),
      )}
      isStale={members.all === undefined || isSearching}
    />
  );
}
