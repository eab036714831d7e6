import './server.js';
import '../loads.test.js';
