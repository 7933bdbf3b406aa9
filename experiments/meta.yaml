title: The size of a meta-level against the edge walks that it saves
description: >
  Each graph gets a derived meta-level of at most `size` nodes, and its queries run without it (fa) and with it (meta).
  Deriving happens once for a graph, so meta_ms is shown apart from the times of the queries.
matrix:
  derivation: [dataguide, bisimulation]
  size: [10, 100, 1000, 3000, 30000]
graphs:
  - name: mondial
    source: mondial
    meta: ["derive:${derivation},max-nodes=${size}"]
    workload: workloads/mondial.jsonl
  - name: yago
    source: yago
    meta: ["derive:${derivation},max-nodes=${size}"]
    workload: ../paper-figures/tasweet-table-1.jsonl
  - name: wordnet
    source: wordnet
    meta: ["derive:${derivation},max-nodes=${size}"]
    workload: ../data/workloads/wordnet-chains.jsonl
strategies: [fa, meta]
baseline: fa
repeat: 1
timeout: 60
summaries:
  - {by: [graph], of: [meta_nodes, walks_ratio, optimize_ms, meta_ms]}
charts:
  - {kind: curve, title: "Edge walks saved on Mondial, dataguide", graph: "mondial*dataguide*", x: meta_nodes, y: walks_saved, by: strategy}
  - {kind: curve, title: "Edge walks saved on Mondial, bisimulation", graph: "mondial*bisimulation*", x: meta_nodes, y: walks_saved, by: strategy}
  - {kind: curve, title: The cost of deriving on Mondial, graph: "mondial*", x: meta_nodes, y: meta_ms, by: derivation}
  - {kind: curve, title: "Edge walks saved on YAGO, dataguide", graph: "yago*dataguide*", x: meta_nodes, y: walks_saved, by: strategy}
  - {kind: curve, title: "Edge walks saved on YAGO, bisimulation", graph: "yago*bisimulation*", x: meta_nodes, y: walks_saved, by: strategy}
  - {kind: curve, title: The cost of deriving on YAGO, graph: "yago*", x: meta_nodes, y: meta_ms, by: derivation}
  - {kind: curve, title: "Edge walks saved on WordNet, dataguide", graph: "wordnet*dataguide*", x: meta_nodes, y: walks_saved, by: strategy}
  - {kind: curve, title: "Edge walks saved on WordNet, bisimulation", graph: "wordnet*bisimulation*", x: meta_nodes, y: walks_saved, by: strategy}
  - {kind: curve, title: The cost of deriving on WordNet, graph: "wordnet*", x: meta_nodes, y: meta_ms, by: derivation}
