import { jobs } from './jobs.js';
import { deviceSuite } from './suite.js';

deviceSuite('headlessgl', (name, job) => jobs[name](job));
