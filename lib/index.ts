export * from './core.js';
export { JMapperModule } from './nest/jmapper.module.js';
export type { Changes } from './nest/request/changes.js';
export {
  MapBody,
  MapChanges,
  MapParams,
  MapQuery,
  type MapRequestOptions,
} from './nest/request/map-request.decorator.js';
export { MapResponse, SkipMapResponse } from './nest/response/map-response.decorator.js';
export { MapInterceptor, type MapResponseOptions } from './nest/response/map.interceptor.js';
export { MapPipe, type MapPipeOptions } from './nest/request/map.pipe.js';
export { MapperService } from './nest/mapper.service.js';
export type {
  JMapperModuleAsyncOptions,
  JMapperModuleOptions,
  JMapperOptionsFactory,
} from './nest/module-options.js';
export { Profile } from './nest/profile.decorator.js';
