"""Two threads against one: on WordNet, and on three generated graphs. The acyclic one has four million edges, the
cyclic one ten million and giant components, and the one with values eight million. Each time includes planning, and is
the fastest of four runs, taken in turns. Both must give the same checksum.

The target: 1.7 times for each query that takes over 50 ms on one thread."""
from common import Record, generated, geomean, planarium, print_table, total_ms

LONG_MS = 50
TARGET = 1.7
VALUED = 'nodes=1000000,labels=2,cycles=0.3,node-values=300000'

ON_WORDNET = ['?x (derivation|similar_to|also_see)+ ?y', '?x _/_/_ ?y', '?x hypernym{1,2}/hyponym{1,2} ?y']
ACYCLIC = ['?x a+ ?y', '?x (a/b)+ ?y', '?x a+/b+ ?y', '?x (a|b)+ ?y', '?x a/^b ?y', '?x (!a)/(!b) ?y',
           '?x a+ ?y . ?x b ?z . ?z c ?y', '?x a+ ?y . ?x b+ ?y', 'r(?x, ?y) :- ?x b+ ?y ; r(?x, ?y) :- ?x c+ ?y']
CYCLIC = ['?x a/b/c ?y', 'n5 _+ ?y', '?x a+ n5 . ?x c+ ?y', '?x (a|b)+ ?x', '?x d ?y . ?x a+ ?y']
JOINS = [
    'SELECT (COUNT(*) AS ?n) { ?x <a> ?y . ?y <a> ?z . ?x <a> ?z }',
    'SELECT (COUNT(*) AS ?n) { ?x <a> ?y . ?y <a> ?z . ?z <b> ?w . ?w <a> ?u . ?u <a> ?v }',
    'SELECT (COUNT(*) AS ?n) { ?x <b> ?y . ?y <b> ?z FILTER NOT EXISTS { ?x <a> ?z } }',
    'SELECT ?y (COUNT(*) AS ?n) { ?x <a> ?y . ?y <b> ?z } GROUP BY ?y',
    'MATCH (x)-[:a]-(y)-[:b]-(z) RETURN count(*)',
    'MATCH (x)-[:a]->(y)-[:b]->(z) RETURN y.value, count(*)',
    'MATCH (x)-[:b]->(y) OPTIONAL MATCH (y)-[:a]->(z) RETURN x, count(z)',
    'MATCH (x), (y) WHERE x.value = y.value SELECT x, y',
    'MATCH (x), (y) WHERE x.value + 1 = y.value SELECT x, y',
    'SELECT * { ?x <b> ?y OPTIONAL { ?y <b> ?z . ?z <b> ?x } }',
]


def compare(name: str, graph: object, query: str) -> tuple[str, str, float, float, float]:
    runs: list[list[Record]] = [[], []]
    for threads in (1, 2, 1, 2):
        runs[threads - 1] += planarium('query', '-g', graph, '--count', '--threads', threads, '--repeat', 2, query)
    assert len({result['checksum'] for result in runs[0] + runs[1]}) == 1
    one, two = (min(map(total_ms, results)) for results in runs)
    return name, f'`{query}`', one, two, one / two


def main() -> None:
    cases = [('wordnet', 'wordnet', ON_WORDNET), ('acyclic', generated(4_000_000), ACYCLIC),
             ('cyclic', generated(10_000_000, 'cycles=0.5'), CYCLIC),
             ('valued', generated(8_000_000, VALUED), JOINS)]
    rows = [compare(name, graph, query) for name, graph, queries in cases for query in queries]
    gains = [gain for _, _, one, _, gain in rows if one > LONG_MS]
    print_table('Two threads', ['Graph', 'Query', 'One, ms', 'Two, ms', 'Gain'], rows)
    print(f'\nOf the {len(gains)} queries over {LONG_MS} ms, {sum(gain >= TARGET for gain in gains)} meet the target. '
          f'Their geometric mean is {geomean(gains):.2f}, and the least gain {min(gains):.2f}.')


if __name__ == '__main__':
    main()
