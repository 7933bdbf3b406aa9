title: Strategies on a generated graph
description: The demo where WordNet cannot be had. Label a is the commonest, and h the rarest.
graph: {name: generated, source: "generate:nodes=100000,edges=300000,labels=8"}
queries:
  ancestors: "?x b+ ?y"
  under-hub: "?x a+ n0"
  rare-middle: "?x a/h/b+ ?y"
  rare-end: "?x b+/h ?y"
  two-closures: "?x c+/d+ ?y"
  loop: "?x (a/b)+ ?y"
  either: "?x (b|c)+ ?y"
  both: "?x a+ ?y . ?x d+ ?y"
  triangle: "?x a+ ?y . ?x g ?z . ?z h ?y"
strategies: [fa, alpha-ra, waveguide, default]
repeat: 3
timeout: 3
explore: [rare-middle, triangle]
