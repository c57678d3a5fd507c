spec:
  template:
    spec:
      containers:
        catalog:
          env:
            CACHE_SECONDS: 300
