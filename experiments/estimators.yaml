title: Estimators, by the size of the sub-query
description: >
  The q-error of each estimator on the sub-queries of chains and templates, and the edge walks of the plan that it
  leads to. A sub-query's size is the number of its steps.
graphs:
  - source: wordnet
    workload: [../data/workloads/wordnet-chains.jsonl, ../data/workloads/wordnet-seeding.jsonl]
  - {source: gene-ontology, workload: workloads/templates-gene-ontology.jsonl}
measure: q-error
strategies:
  - {name: exact, base: seeding, with: [exact]}
  - {name: independence, base: seeding, with: [independence]}
  - {name: synopsis, base: seeding, with: [synopsis]}
  - {name: markov, base: seeding, with: [markov]}
  - {name: sampling, base: seeding, with: [sampling]}
  - {name: bound, base: seeding, with: [bound]}
baseline: exact
repeat: 1
timeout: 10
summaries:
  - {table: q-errors, by: [size], of: [q_error]}
  - {by: [graph], of: [walks_ratio, optimize_ms]}
charts:
  - {kind: box, title: Q-error by the size of the sub-query, table: q-errors, x: size, y: q_error, by: strategy}
