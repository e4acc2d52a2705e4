import {
  McpServer,
  ProtocolError,
  type CallToolResult,
  type InitializeResult,
} from '@modelcontextprotocol/server';

/** Posts one message to a server's `/mcp`, and gives the JSON that it answers with. */
export type Send = (message: object, signal?: AbortSignal) => Promise<object>;

/**
 * Makes MCP servers that pass each request on to a server's own, so the guard, the audit log and the
 * tools are the server's. It rejects at once if the server cannot be reached or refuses the key.
 */
export async function relayToServer(send: Send): Promise<() => McpServer> {
  const ask = async <Result>(
    method: string,
    given?: object,
    signal?: AbortSignal,
  ): Promise<Result> => {
    // The client's own revision and identity are in `_meta`, and are no part of this exchange.
    const params = { ...given, _meta: undefined };
    const { result, error } = (await send({ jsonrpc: '2.0', id: 1, method, params }, signal)) as {
      result?: Result;
      error?: { code: number; message: string; data?: unknown };
    };
    if (error !== undefined) throw new ProtocolError(error.code, error.message, error.data);
    if (result === undefined)
      throw new Error('That address did not answer as a measuregraph server does.');
    return result;
  };
  const { serverInfo, capabilities, instructions } = await ask<InitializeResult>('initialize', {
    protocolVersion: '2025-11-25',
    capabilities: {},
    clientInfo: { name: 'measuregraph relay', version: '1' },
  });

  return () => {
    const relay = new McpServer(serverInfo, { instructions });
    relay.server.registerCapabilities(capabilities);
    relay.server.setRequestHandler('tools/call', ({ params }, { mcpReq }) =>
      ask<CallToolResult>('tools/call', params, mcpReq.signal).catch((error: unknown) => ({
        content: [{ type: 'text' as const, text: (error as Error).message }],
        isError: true,
      })),
    );
    for (const method of METHODS.filter((name) => name.replace(/\/.*/, '') in capabilities))
      relay.server.setRequestHandler(method, ({ params }, { mcpReq }) =>
        ask<never>(method, params, mcpReq.signal),
      );
    return relay;
  };
}

const METHODS = [
  'tools/list',
  'resources/list',
  'resources/templates/list',
  'resources/read',
  'prompts/list',
  'prompts/get',
] as const;
