# The environment overrules this file: http.port is HTTP_PORT. Tokens are secrets, so they come from there alone.
http:
  host: 127.0.0.1
  port: 3000
database:
  file: ':memory:'
redis:
  url: redis://127.0.0.1:6379
