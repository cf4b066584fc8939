// Nest's metadata keys. They are the same in 11 and 12, but not exported from a shared path.
export const ROUTE_ARGS = '__routeArguments__';
export const PIPES = '__pipes__';
export const INTERCEPTORS = '__interceptors__';
export const HTTP_CODE = '__httpCode__';
export const HTTP_METHOD = 'method';
export const REDIRECT = '__redirect__';
export const RENDER = '__renderTemplate__';
export const SSE = '__sse__';
export const PARAMETER_TYPES = 'design:paramtypes';

export function metadataList(key: string, target: object): readonly unknown[] {
  return (Reflect.getMetadata(key, target) as unknown[] | undefined) ?? [];
}
