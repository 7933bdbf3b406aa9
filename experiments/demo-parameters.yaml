title: Paths with parameters
description: >
  Six path shapes (a*, a+, a/b/c, a*/b, (a|b|c)*, a?/b?/c?) lead away from the hub of a generated graph. Every node on
  the way meets one of five constraints: its value is near a parameter (near), between two (between), in a window of
  given width (window) or near that of the start (start), or the point (value, value²/100) lies within a Manhattan
  distance of a centre (manhattan). Each strategy changes one module of fa.
graph: {name: generated, source: "generate:nodes=200,edges=900,labels=3,cycles=0.3,node-values=100"}
workload: workloads/parameters-generated.jsonl
strategies:
  - fa
  - {name: depth-first, base: fa, with: [depth-first]}
  - {name: equality, base: fa, with: [equality]}
baseline: fa
repeat: 1
timeout: 10
explore: [window-plus]
summaries:
  - {by: [family], of: [macro_states, edge_walks]}
charts:
  - {kind: box, title: Macro states by constraint, x: family, y: macro_states, by: strategy}
  - {kind: points, title: Edge walks by query, x: query, y: edge_walks, by: strategy}
