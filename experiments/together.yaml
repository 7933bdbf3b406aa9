title: Four techniques together
description: >-
  Waveplans, seeding, sharing and meta-level pruning in all 16 combinations, on top of alpha-ra, and the default strategy.
  With sharing, a graph's queries run as one batch, and each bears an equal share of the views that it reads.
meta: "derive:dataguide,max-nodes=1000"
graphs:
  - name: wordnet
    source: wordnet
    queries:
      chain-1: "?x derivation/hypernym/part_meronym ?y"
      chain-2: "?x instance_hypernym/hypernym+/part_meronym ?y"
      chain-3: "?x derivation/entailment/hypernym+ ?y"
      common-1: "?x derivation/hypernym+/substance_meronym ?y"
      common-2: "?x pertainym/hypernym+/substance_meronym ?y"
      common-3: "?x antonym/hypernym+/substance_meronym ?y"
      cycle-1: "?x hypernym+ ?y . ?x cause ?z . ?z verb_group ?y"
      cycle-2: "?x hypernym+ ?y . ?x part_holonym+ ?y"
      cycle-3: "?x part_holonym ?y . ?x hypernym+ ?z . ?y hypernym+ ?z"
  - name: yago
    source: yago
    queries:
      common-1: "?p isMarriedTo/livesIn/isLocatedIn+/dealsWith+ Argentina"
      common-2: "?p hasChild/livesIn/isLocatedIn+/dealsWith+ Japan"
      common-3: "?p influences/livesIn/isLocatedIn+/dealsWith+ Sweden"
      common-4: "?p livesIn/isLocatedIn+/dealsWith+ United_States"
      chain-1: "?p hasAcademicAdvisor/livesIn/isLocatedIn+ ?c"
      cycle-1: "?p isMarriedTo ?q . ?p livesIn ?a . ?q livesIn ?b . ?a isLocatedIn+ ?b"
  - name: mondial
    source: mondial
    queries:
      xpath-1: "//city"
      xpath-2: "//province//located_at"
      xpath-3: "//city[located_on]/name"
      xpath-4: "//estuary//*"
      xpath-5: "//lake//city"
      xpath-6: "//*[mountains]/elevation"
combinations:
  name: none
  base: alpha-ra
  of:
    waveplans: {with: [forward, backward, append, prepend, view, loop-cache]}
    seeding: {with: [seeding]}
    sharing:
      measure: batch
      with: [cluster, languages, sub-automata, conjunctions, seeded-sharing, "sharing-policy:exact", shared-branches]
    pruning: {with: [chase, description, prune, guided, extents]}
strategies:
  - default
  - {name: default-batch, base: default, measure: batch}
repeat: 5
timeout: 10
