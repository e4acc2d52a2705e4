import type { McpServer } from '@modelcontextprotocol/server';
import type { Command } from 'commander';
import type { ReadOptions } from '../../../formats/read-model';
import { serverAt } from '../../remote-server';
import { printNote } from '../../output/print';
import { addReadOptions } from '../../options/read-options';

interface Options extends ReadOptions {
  readonly url?: string;
}

export function register(program: Command): void {
  const command = program
    .command('mcp')
    .summary('serve a model to an AI agent over stdio')
    .description(
      'Speaks the Model Context Protocol on stdin and stdout, for a client that starts it. It serves model files ' +
        'with no store, or passes each call on to a running server with the key in MEASUREGRAPH_API_KEY.',
    )
    .argument('[source...]', 'a model file or folder, several of them, or the URL of a server')
    .option('--url <url>', 'the URL of a server, in place of the argument')
    .option('--json', 'changes nothing: all that it writes is JSON');
  addReadOptions(command).addHelpText('after', EXAMPLES).action(serve);
}

const EXAMPLES = `
Examples:
  measuregraph mcp model.yaml
  measuregraph mcp 2026.1/ 2026.2/        two versions, for the diff tool
  MEASUREGRAPH_WAREHOUSE_URL=duckdb:shop.duckdb measuregraph mcp model.yaml   with the run tool
  MEASUREGRAPH_API_KEY=... measuregraph mcp http://127.0.0.1:4000

In a client's settings:
  { "mcpServers": { "measuregraph": { "command": "measuregraph", "args": ["mcp", "/path/to/model.yaml"] } } }

A client that speaks HTTP needs no command: give it the server's /mcp and an X-Api-Key header.`;

async function serve(given: readonly string[], options: Options): Promise<void> {
  const sources = options.url === undefined ? given : [options.url, ...given];
  const [first] = sources;
  if (first === undefined)
    throw new Error(
      'Name a model file or folder, or the URL of a server: measuregraph mcp model.yaml',
    );
  const isRemote =
    options.url !== undefined || sources.some((source) => /^https?:\/\//i.test(source));
  if (isRemote && sources.length > 1)
    throw new Error('Name either one server or model files, not both.');

  const createServer = isRemote ? await relayServer(first) : await fileServer(sources, options);
  const { serveStdio } = await import('../../../mcp/transports/serve-stdio.js');
  serveStdio(createServer);
  if (process.stdin.isTTY)
    printNote('Waiting for an MCP client on stdin. --help shows how to set one up.');
}

async function relayServer(url: string): Promise<() => McpServer> {
  const post = serverAt(url);
  const headers = { Accept: 'application/json, text/event-stream' };
  const { relayToServer } = await import('../../../mcp/transports/relay-to-server.js');
  return relayToServer((message, signal) =>
    post('/mcp', JSON.stringify(message), { headers, signal }),
  );
}

async function fileServer(
  paths: readonly string[],
  options: ReadOptions,
): Promise<() => McpServer> {
  const { fileMcpServer } = await import('../../actions/file-mcp-server.js');
  return fileMcpServer(paths, options);
}
