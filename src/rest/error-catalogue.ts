/** Every code that an error envelope can carry, with its HTTP status and default message. */
export const ERRORS = {
  'API_KEY.KEY_MISSING': { status: 401, message: 'X-Api-Key header not provided' },
  'API_KEY.INVALID_KEY': { status: 401, message: 'API key is not valid' },
  'API_KEY.INVALID_ENCRYPTED_API_KEY': { status: 400, message: 'Encrypted API key is unreadable' },
  'API_KEY.AUTH_FAILED': { status: 401, message: 'Authentication failed' },
  'API_KEY.ACCOUNT_LOCKED': { status: 403, message: 'Account is locked' },
  'API_KEY.IP_BLOCKED': { status: 403, message: 'Requests from this IP address are not allowed' },
  'TOKEN.INVALID': { status: 401, message: 'Token is not valid' },
  'TOKEN.EXPIRED': { status: 401, message: 'Token has expired' },
  'TOKEN.UNKNOWN_USER': { status: 401, message: "The token's email is not that of a user" },
  'TOKEN.ISSUER_UNAVAILABLE': {
    status: 503,
    message: "The keys of the token's issuer cannot be read",
  },
  'API.NOT_AVAILABLE_WITHOUT_VALID_LICENSE': {
    status: 403,
    message: 'API is not available without a valid license',
  },
  'PROJECT.NOT_FOUND': { status: 404, message: 'Project not found' },
  'VERSION.NOT_FOUND': { status: 404, message: 'Version not found' },
  'DF_API.INVALID_PARAMETER': { status: 400, message: 'Invalid parameter' },
  'DF_API.PAGE_SIZE_EXCEEDED': { status: 400, message: 'pageSize must be at most 100' },
  'DF_API.INVALID_TYPE': { status: 400, message: 'Invalid data mart type' },
  'DF_API.INVALID_MERGE_TYPE': { status: 400, message: 'Invalid merge type' },
  'DF_API.INVALID_DB_TYPE': { status: 400, message: 'Invalid database type' },
  'DF_API.INVALID_STATUS': { status: 400, message: 'Invalid connection status' },
  'DF_API.INVALID_FORMAT': { status: 400, message: 'Invalid format' },
  'DF_API.PROJECT_NOT_FOUND': { status: 404, message: 'Project not found' },
  'DF_API.VERSION_NOT_FOUND': { status: 404, message: 'Version not found' },
  'DF_API.DATA_MART_NOT_FOUND': { status: 404, message: 'Data mart not found' },
  'DF_API.CONNECTION_NOT_FOUND': { status: 404, message: 'Connection not found' },
  'DF_API.DIMENSION_GROUP_NOT_FOUND': { status: 404, message: 'Dimension group not found' },
  'DF_API.FACT_TABLE_NOT_FOUND': { status: 404, message: 'Fact table not found' },
  'DF_API.RELATIONSHIP_NOT_FOUND': { status: 404, message: 'Relationship not found' },
  RATE_LIMIT_EXCEEDED: { status: 429, message: 'Too many requests' },
  INTERNAL_ERROR: { status: 500, message: 'Internal server error' },

  // For cases that the v1 catalogue has no code for.
  VALIDATION_ERROR: { status: 400, message: 'Invalid request' },
  DOWNLOAD_LINK_INVALID: { status: 403, message: 'The download link is not valid' },
  DOWNLOAD_LINK_EXPIRED: {
    status: 403,
    message: 'The download link has expired; ask for a new one',
  },
  FORBIDDEN: { status: 403, message: 'Not allowed' },
  BREAKING_CHANGE: { status: 409, message: 'The model has breaking changes' },
  LIMIT_EXCEEDED: { status: 503, message: 'The server has no room for this version' },
  NOT_FOUND: { status: 404, message: 'No such route' },
  METHOD_NOT_ALLOWED: { status: 405, message: 'Method not allowed' },
  PAYLOAD_TOO_LARGE: { status: 413, message: 'Request body is too large' },
  UNSUPPORTED_MEDIA_TYPE: {
    status: 415,
    message: 'A request body must be application/json in UTF-8',
  },
} as const satisfies Record<string, { status: number; message: string }>;

export type ErrorCode = keyof typeof ERRORS;
