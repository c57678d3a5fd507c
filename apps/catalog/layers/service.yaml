$from: [service]
---
$from: [serviceaccount]
---
# The platform's prod values switch these two on.
$from: [pdb]
---
$from: [servicemonitor]
