import './server.js';
import '../chaos.test.js';
