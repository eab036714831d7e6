import './server.js';
import '../cluster.test.js';
