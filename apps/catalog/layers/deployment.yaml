$from: [deployment]
spec:
  template:
    spec:
      containers:
        catalog:
          env:
            LOG_LEVEL: ${{ values.global.logLevel }}
            CACHE_URL: redis://cache:6379
            CACHE_SECONDS: 5
            DATABASE_PASSWORD:
              valueFrom:
                secretKeyRef: { name: catalog-database, key: password }
