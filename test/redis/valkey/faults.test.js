import './server.js';
import '../faults.test.js';
