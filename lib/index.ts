export * from './core.js';
export { JMapperModule } from './nest/jmapper.module.js';
export { MapBody, MapQuery, type MapRequestOptions } from './nest/map-request.decorator.js';
export { MapResponse } from './nest/map-response.decorator.js';
export { MapInterceptor, type MapResponseOptions } from './nest/map.interceptor.js';
export { MapPipe, type MapPipeOptions } from './nest/map.pipe.js';
export { MapperService } from './nest/mapper.service.js';
export type {
  JMapperModuleAsyncOptions,
  JMapperModuleOptions,
  JMapperOptionsFactory,
} from './nest/module-options.js';
export { Profile } from './nest/profile.decorator.js';
