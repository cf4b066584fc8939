import { Diagnostics } from '../errors/diagnostics.js';
import { warnAt, type Warning } from '../errors/warnings.js';
import { Engine } from '../mapper/engine.js';
import type { Class } from '../runtime/class.js';
import { checkRequest } from './request/request-mapping.js';
import { warnOfMarks } from './response/mark-warnings.js';
import { around, isSerializer, warnOfCache } from './response/other-interceptors.js';
import { checkResponse } from './response/response-mapping.js';
import type { MappedRoute } from './routes.js';

/** Plans all that the routes name, and adds their problems and warnings to start-up's. */
export function checkRoutes(
  routes: readonly MappedRoute[],
  interceptorsOf: (route: MappedRoute) => readonly unknown[],
  engine: Engine,
  diagnostics: Diagnostics,
  warnings: Warning[],
): void {
  const { planner } = engine;
  const inputs = new Set<Class>();
  for (const { name, requests } of routes) {
    for (const request of requests) {
      diagnostics.collect(() => {
        checkRequest(request, engine, warnAt(warnings, name));
        for (const type of planner.schema.reachedFrom({ kind: 'class', class: request.dto }))
          inputs.add(type);
      }, name);
    }
  }
  for (const route of routes) {
    const { name, response } = route;
    if (!response) continue;
    const warn = warnAt(warnings, name);
    diagnostics.collect(() => {
      checkResponse(response, engine, warn);
      const { outer, inner } = around(response, interceptorsOf(route));
      warnOfCache(inner, (code, cause) => warn(code, cause, name));
      warnOfMarks(response, { engine, warn, inputs, isSerialized: outer.some(isSerializer) });
    }, name);
  }
}
