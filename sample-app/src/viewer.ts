import { createParamDecorator, type ExecutionContext } from '@nestjs/common';

/** Who is asking: the context that the profiles' functions get. */
export interface Viewer {
  readonly userId: number;
}

/** The sample has no login, so it believes a header. A real app reads what its guard has checked. */
export function viewerOf(call: ExecutionContext): Viewer {
  const { headers } = call.switchToHttp().getRequest<{ headers: Record<string, string> }>();
  return { userId: Number(headers['x-user-id']) };
}

/** For a handler that maps by itself, and so has to pass the context. */
export const CurrentViewer = createParamDecorator((_: unknown, call: ExecutionContext) =>
  viewerOf(call),
);
