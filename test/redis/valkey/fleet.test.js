import './server.js';
import '../fleet.test.js';
