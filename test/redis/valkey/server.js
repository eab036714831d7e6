// Imported ahead of a file of Redis tests, this runs them on Valkey.
import { requireBinary } from '../../support/binaries.js';

process.env.REDIS_SERVER = requireBinary('valkey-server');
