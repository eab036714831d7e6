import './server.js';
import '../caches.test.js';
