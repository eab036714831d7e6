import './server.js';
import '../access.test.js';
