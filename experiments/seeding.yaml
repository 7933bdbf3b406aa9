title: Seeding, template by template
description: >
  Edge walks and time with whole closures (alpha-ra), with the plain form of seeding alone, and with base steps too.
  optimize_ms shows what the larger space costs. Each workload comes from
  `planarium generate -g GRAPH -t CCC1 -t CCC2 -t CCC3 -t CCC4 -t PCC2 -t PCC3 -t RQ`.
  PCC3 is left out on gene-ontology, where the search finds no instance with three different labels.
graphs:
  - {source: wordnet, workload: workloads/templates-wordnet.jsonl}
  - {source: string-ppi, workload: workloads/templates-string-ppi.jsonl}
  - {source: advogato, workload: workloads/templates-advogato.jsonl}
  - {source: gene-ontology, workload: workloads/templates-gene-ontology.jsonl}
strategies:
  - alpha-ra
  - {name: plain-seeding, base: seeding, set: {seeding.base-steps: 0}}
  - seeding
baseline: alpha-ra
repeat: 3
timeout: 30
summaries:
  - {by: [graph, family], of: [edge_walks, execute_ms, optimize_ms]}
  - {by: [graph], of: [walks_ratio, speedup]}
charts:
  - {kind: box, title: Edge walks by template, x: family, y: edge_walks, by: strategy}
  - {kind: box, title: Execution time by template, x: family, y: execute_ms, by: strategy}
  - {kind: box, title: Optimization time by template, x: family, y: optimize_ms, by: strategy}
