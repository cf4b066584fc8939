import { Logger } from '@nestjs/common';
import { NestFactory } from '@nestjs/core';
import { DocumentBuilder, SwaggerModule } from '@nestjs/swagger';
import { AppModule } from './app.module.js';

const app = await NestFactory.create(AppModule);
const info = new DocumentBuilder().setTitle('Sample shop').setVersion('1').build();
SwaggerModule.setup('docs', app, SwaggerModule.createDocument(app, info));

await app.listen(process.env.PORT ?? 3000);
new Logger('Shop').log(`Swagger UI is at ${await app.getUrl()}/docs`);
