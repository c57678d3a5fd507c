# A policy for every app on the platform, however it is written: a workload names the team to page.
$patch: { kind: [Deployment, StatefulSet, DaemonSet, CronJob] }
metadata:
  labels:
    example.com/team: ${{ required(values.team, "value 'team' is required of every app on the platform") }}
