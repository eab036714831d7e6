import './server.js';
import '../upgrade.test.js';
