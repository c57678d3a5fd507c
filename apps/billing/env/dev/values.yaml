database:
  host: postgres.dev.example.com
