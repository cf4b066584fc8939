import { PGliteDriver } from 'typeorm-pglite';
import { describeTypeOrm } from '../typeorm/library.js';

describeTypeOrm('PostgreSQL', () => ({ type: 'postgres', driver: new PGliteDriver().driver }));
