# Only in prod: a pod keeps serving until the load balancer has stopped sending it requests.
$patch: { kind: Deployment, name: storefront }
spec:
  template:
    spec:
      terminationGracePeriodSeconds: 60
      containers:
        storefront:
          lifecycle:
            preStop:
              sleep: { seconds: 15 }
