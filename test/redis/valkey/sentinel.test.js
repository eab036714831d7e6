import './server.js';
import '../sentinel.test.js';
