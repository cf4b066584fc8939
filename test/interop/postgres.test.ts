import { describeTypeOrm } from '../typeorm/library.js';
import { createDatabase } from './database.js';

const url = await createDatabase();
describeTypeOrm('PostgreSQL', () => ({ type: 'postgres', url }));
