title: The batch size of tundra
description: >
  Six MATCH queries on LDBC's social network, on two threads. The batch size runs from a hundredth to twenty times the
  document's N/(10k), where one batch holds all N start nodes.
graph: ldbc-snb
workload: workloads/ldbc-match.jsonl
strategies: [tundra]
matrix:
  tundra.batch-factor: [0.01, 0.1, 0.3, 1, 3, 20]
threads: 2
repeat: 10
timeout: 30
charts:
  - {kind: curve, title: Time by batch size in units of N/(10k), x: tundra.batch-factor, y: execute_ms, by: query}
