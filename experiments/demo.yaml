title: Strategies on WordNet
description: >-
  Three baselines and the default strategy. fa walks each path forwards, alpha-ra computes each closure whole and
  joins, and waveguide may start a path at any step.
graph: wordnet
queries:
  ancestors: "?x hypernym+ ?y"
  under-entity: "?x hypernym+ n00001740"
  parts-of-kinds: "?x instance_hypernym/hypernym+/part_meronym ?y"
  rare-middle: "?x derivation/entailment/hypernym+ ?y"
  rare-end: "?x hyponym+/substance_meronym ?y"
  two-closures: "?x member_holonym+/hypernym+ ?y"
  loop: "?x (hypernym/part_meronym)+ ?y"
  similar: "?x (also_see|similar_to)+ ?y"
  word-families: "?x derivation+ ?y"
  kind-and-part: "?x hypernym+ ?y . ?x part_holonym+ ?y"
  triangle: "?x hypernym+ ?y . ?x cause ?z . ?z verb_group ?y"
strategies: [fa, alpha-ra, waveguide, default]
repeat: 3
timeout: 3
explore: [rare-middle, triangle]
