title: Sharing across a batch
description: >
  Nine queries on WordNet, of which seven have hypernym+/substance_meronym in common and two hyponym+/derivation.
  A query's figures include an equal share of each view that it reads.
graph: wordnet
queries:
  derivation: "?x derivation/hypernym+/substance_meronym ?y"
  domain_topic: "?x domain_topic/hypernym+/substance_meronym ?y"
  pertainym: "?x pertainym/hypernym+/substance_meronym ?y"
  part_meronym: "?x part_meronym/hypernym+/substance_meronym ?y"
  antonym: "?x antonym/hypernym+/substance_meronym ?y"
  member_topic: "?x member_topic/hypernym+/substance_meronym ?y"
  instance_hypernym: "?x instance_hypernym/hypernym+/substance_meronym ?y"
  entailment: "?x entailment/hyponym+/derivation ?y"
  verb_group: "?x verb_group/hyponym+/derivation ?y"
measure: batch
strategies:
  - waveguide
  - tasweet
  - {name: exact, base: default, with: [edge-walks]}
  - default
baseline: waveguide
repeat: 3
timeout: 60
