import { describeTypeOrm } from './library.js';

describeTypeOrm('sql.js', () => ({ type: 'sqljs' }));
