import './server.js';
import '../network.test.js';
