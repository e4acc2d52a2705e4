import { use, type ReactNode } from 'react';
import { skipToken, useQuery } from '@tanstack/react-query';
import { versionQuery } from '../../api/use-version-query';
import { CodeBlock } from '../../code/code-block';
import { SampleIdsDocument } from '../../generated/operations';
import { ScopeContext } from '../../navigation/scope';
import { Card } from '../../ui/layout/card';
import { CopyButton } from '../../ui/controls/copy-button';
import { Pill } from '../../ui/marks/pill';
import { ServerText } from '../../ui/marks/server-text';
import { useWords } from '../../words/use-words';
import { describeSchema } from './describe-schema';
import type { Endpoint, Message, Schemas } from './open-api';
import { SchemaTree } from './schema-tree';

export function EndpointDetails({
  endpoint,
  schemas,
}: {
  endpoint: Endpoint;
  schemas: Schemas;
}): ReactNode {
  const { rest: words, server } = useWords();
  const { method, path, summary, parameters = [], requestBody, responses } = endpoint;
  const curl = useCurl(endpoint);
  const tree = (title: string, message: Message | undefined): ReactNode => {
    const schema = message?.content?.['application/json']?.schema;
    return (
      schema && (
        <Card title={title}>
          <SchemaTree schema={schema} schemas={schemas} />
        </Card>
      )
    );
  };
  return (
    <div className="stack">
      <Card title={server(summary)} actions={<CopyButton text={curl} />} isFlush>
        <p className="endpoint-path">
          <span className="method" data-method={method}>
            {method}
          </span>
          <code>{path}</code>
        </p>
        <CodeBlock text={curl} label="curl" />
      </Card>
      {parameters.length > 0 && (
        <Card title={words.parameters}>
          <ul className="lines">
            {parameters.map(({ name, required, description, schema }) => (
              <li key={name}>
                <code>{name}</code>
                <code className="line-main faint">{describeSchema(schema)}</code>
                {required && <Pill>{words.required}</Pill>}
                {schema.default !== undefined && (
                  <Pill>{words.byDefault(JSON.stringify(schema.default))}</Pill>
                )}
                {description && (
                  <p className="line-note">
                    <ServerText text={description} />
                  </p>
                )}
              </li>
            ))}
          </ul>
        </Card>
      )}
      {tree(words.body, requestBody)}
      {tree(words.response, responses['200'])}
      <Card title={words.statuses}>
        <ul className="lines">
          {Object.entries(responses).map(([status, { description = '' }]) => (
            <li key={status}>
              <Pill tone={status < '400' ? 'good' : 'warn'}>{status}</Pill>
              <span className="line-main soft">
                <ServerText text={description} />
              </span>
            </li>
          ))}
        </ul>
      </Card>
    </div>
  );
}

/** With the ids of the project and version in view and of the first of their parts, and never with the key. */
function useCurl({ method, path: pattern }: Endpoint): string {
  const scope = use(ScopeContext);
  const ids = scope && versionQuery(scope, SampleIdsDocument, {});
  const { data } = useQuery({ queryKey: ids?.queryKey ?? [], queryFn: ids?.queryFn ?? skipToken });
  const path = Object.entries(data ?? {}).reduce(
    (
      text,
      [
        name,
        {
          nodes: [first],
        },
      ],
    ) => (first ? text.replace(`{${name}}`, String(first.restId)) : text),
    pattern,
  );
  const filled = scope
    ? path
        .replace(/(?<=projects\/)\{\w+\}/, String(scope.project.restId))
        .replace(/(?<=versions\/)\{\w+\}/, String(scope.version.restId))
    : path;
  const url = new URL('.', location.href).href + filled.slice(1);
  return `curl ${method === 'GET' ? '' : `-X ${method} `}-H "X-Api-Key: $KEY" \\\n  '${url}'`;
}
