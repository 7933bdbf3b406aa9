title: Traversals with inner and outer joins
description: >
  Six MATCH queries on LDBC's social network: by id sets (tundra), by stored joins alone (joins) and by the default
  strategy, each with and without pushing WHERE into the traversal. match-batches.yaml varies tundra's batch size.
graph: ldbc-snb
workload: workloads/ldbc-match.jsonl
strategies:
  - tundra
  - {name: tundra-no-push-down, base: tundra, without: [push-down]}
  - {name: joins, base: fa, with: [push-down, late-properties, nodes, edge-alias]}
  - {name: joins-no-push-down, base: fa, with: [late-properties, nodes, edge-alias]}
  - default
  - {name: default-no-push-down, base: default, without: [push-down]}
baseline: default
threads: 1
repeat: 10
timeout: 30
charts:
  - {kind: points, title: Time by query, x: query, y: time_ms, by: strategy}
  - {kind: points, title: Edge walks by query, x: query, y: edge_walks, by: strategy}
