import { runScenario } from './scenario.js';

void runScenario().then((result) => console.log(JSON.stringify(result)));
